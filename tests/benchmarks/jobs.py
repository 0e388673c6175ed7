"""Work that no command does by itself. All but `certificate` run on the release too.

python jobs.py NAME [INTEGER ...]
"""

import json
import sys
import time

import btquotient as btq

CURVE_1938 = [1, 0, 0, 6, 36]


def timed(action):
    start = time.perf_counter()
    result = action()
    return result, time.perf_counter() - start


def after_warming_up(job, *arguments):
    """Tiny cases at a level that no table has go first, so that no import is timed."""
    for weight in (2, 4):
        job(3, 7, weight, 5, *arguments[4:])
    return job(*arguments)


def tate_period(p, n_minus, n_plus, digits):
    space = btq.harmonic_cocycles(btq.domain(p, n_minus, n_plus))
    form = space.eigenform_of_curve(CURVE_1938)
    return str(btq.rigid_forms(space).tate_period(form, digits))


def lifts(p, n_minus, weight, digits):
    """The seconds for the space, and for the moments of all its forms on all the edges."""
    space, before = timed(lambda: btq.harmonic_cocycles(btq.domain(p, n_minus), weight))
    _, basis = timed(lambda: space.values((1, 0, 0, 1)))  # the basis is made on first use
    moments, seconds = timed(lambda: btq.rigid_forms(space)._forms.lift(digits).scaled)
    return {"forms": moments[0].shape[1], "space": before + basis, "seconds": seconds}


def hecke(p, n_minus, weight, ell):
    space, before = timed(lambda: btq.harmonic_cocycles(btq.domain(p, n_minus), weight))
    _, seconds = timed(lambda: space.hecke_matrix(ell))
    return {"seconds": before + seconds}


def certificate(p, n_minus, weight, digits, whole):
    """The seconds of the lift, of all the writing, and of the check; for a basis, or one form."""

    def forms():
        space = btq.harmonic_cocycles(btq.domain(p, n_minus), weight)
        return btq.rigid_forms(space) if whole else btq.rigid_form(space.basis[0])

    subject, before = timed(forms)
    inner = (subject if whole else subject._alone)._forms
    # The value at w needs this precision, and the lift is kept for it.
    moments, lift = timed(lambda: inner.lift(digits + weight // 2 - 1).scaled)
    text, after = timed(lambda: json.dumps(btq.certificate(subject, digits=digits, at=["w"])))
    _, check = timed(lambda: btq.check(json.loads(text)))
    write = before + lift + after
    return {"forms": moments[0].shape[1], "lift": lift, "write": write, "check": check}


if __name__ == "__main__":
    name, *words = sys.argv[1:]
    arguments = map(int, words)
    if name == "tate_period":  # timed from outside, as a command is
        print(tate_period(*arguments))
    else:
        job = {"lifts": lifts, "hecke": hecke, "certificate": certificate}[name]
        print(json.dumps(after_warming_up(job, *arguments)))
