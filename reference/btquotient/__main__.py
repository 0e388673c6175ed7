"""``python -m btquotient`` is ``btq``."""

from btquotient.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
