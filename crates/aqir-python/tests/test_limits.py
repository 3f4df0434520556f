"""Long work can be stopped, and limits have exceptions of their own."""

import os
import pickle
import subprocess
import sys
import threading

import numpy
import pytest
import sympy

import aqir

# Each of these would take minutes. The closing bracket is left for the tests to add.
LONG_WORK = [
    "aqir.roots('x^500 - 3*x^77 + x - 1', digits=70_000_000",
    "aqir.roots('x^500 - 3*x^77 + x - 1')[0].decimal(70_000_000",
    "aqir.float_roots(numpy.tile(numpy.poly([0.5] * 200), (50_000, 1)), order='descending'",
    "aqir.float_roots(numpy.cos(numpy.arange(400_001) / 9), order='ascending'",
    "aqir.float_first_root(numpy.poly([0.5] * 50), order='descending', equals=numpy.zeros(10**7)",
    "aqir.roots('x - root(chebyshevt(9000, t) + t/3, 77)'",
    "aqir.roots(sympy.Symbol('x')**9 * ((1 << 30_000_000) - 1) - 7, digits=70_000_000",
]


def test_an_undecided_question_carries_the_certified_roots():
    with pytest.raises(aqir.UndecidedError, match="max_bits") as caught:
        aqir.roots("(x^2 - 2*pi*x + pi^2) * (x + 5)", max_bits=2000)
    assert "Options" not in str(caught.value)
    assert pickle.loads(pickle.dumps(caught.value)).certified_roots == [-5]


def test_limits_are_not_value_errors():
    for options in ({"digits": 10**30}, {"digits": 1000, "max_bits": 500}):
        with pytest.raises(aqir.LimitError) as caught:
            aqir.roots("x^2 - 2", **options)
        assert not isinstance(caught.value, ValueError)


@pytest.mark.parametrize("call", LONG_WORK)
def test_a_timeout_ends_long_work(call):
    with pytest.raises(aqir.TimeLimitError):
        eval(call + ", timeout=0.1)", {"aqir": aqir, "numpy": numpy, "sympy": sympy})


def test_a_root_outlives_the_timeouts_that_it_met():
    root = aqir.roots("x^2 - 2", timeout=60)[1]
    with pytest.raises(TimeoutError):
        root.decimal(10**7, timeout=0)
    assert str(root.decimal(100)).endswith("573")


@pytest.mark.parametrize("call", LONG_WORK)
def test_an_interrupt_ends_long_work(call):
    # The timer's thread can send the signal only if the work has released the GIL.
    script = f"""if True:
        import aqir, numpy, signal, sympy, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
            {call})
        except KeyboardInterrupt:
            print(aqir.roots("x - 7")[0] == 7)
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True\n"


def test_threads_can_share_a_root():
    root, digits = aqir.roots("x^2 - 2")[1], {}

    def ask(count):
        digits[count] = root.decimal(count)

    threads = [threading.Thread(target=ask, args=[count]) for count in (30, 3000, 30_000)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    assert len(digits) == 3
    assert all(found == aqir.roots("x^2 - 2")[1].decimal(count) for count, found in digits.items())


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_process_goes_on_with_a_root_that_timed_out():
    script = """if True:
        import aqir, os, signal
        root = aqir.roots("x^3 - pi*x - exp(2)")[0]
        try:
            root.decimal(30_000_000, timeout=0.2)
        except TimeoutError:
            if os.fork() == 0:
                signal.alarm(300)
                print(len(str(root.decimal(3000))), flush=True)
                os._exit(0)
            os.wait()
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "3001\n"
