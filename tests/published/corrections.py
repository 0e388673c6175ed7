"""Where the published tables and ours differ. `test_corrections` shows which is right."""

JACOBIANS = {(21, 5, (1, 3, 7, 21)): [1, 0, 1, -113, -469]}
"""The source has an isogenous curve with the same symbols at 3 and 7, and I₁ at 5."""


def relabelled(key):
    """At level (39, 2) the source's w_2 is w_26. This is our key for a case of theirs."""
    d, n, group = key
    if (d, n) != (39, 2):
        return key
    return d, n, tuple(sorted(m if m % 2 else m // 13 if m % 13 == 0 else m * 13 for m in group))


def corrected(key, case):
    """The case as it should be, or None if nothing is known against it."""
    if jacobian := JACOBIANS.get(key):
        return case | {"jacobian": jacobian, "model": {"type": "elliptic", "ainvs": jacobian}}
    if case.get("source") == "PSch" and case["genus"] > 1 and relabelled(key) != key:
        return case | {"W": list(relabelled(key)[2])}
    return None
