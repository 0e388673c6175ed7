"""The planted bugs. The list was fixed before the hunt first met any of them.

Each passes the fixed vectors of its kind. None is dropped or eased because the hunt misses it.
"""

from tests.standin.bugs import counts, forms, operators, periods, tree

BUGS = {bug.name: bug for part in (tree, counts, operators, periods, forms) for bug in part.BUGS}
