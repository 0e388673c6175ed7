"""Programs that put Sage and PARI/GP under the oracle. ``btq adapter`` prints them.

Each is one file that runs in the other system, so the package never imports them.
"""
