"""Warnings, progress, Ctrl-C, threads and notebooks."""

import _thread
import base64
import multiprocessing
import re
import signal
import threading
import time

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import enpassant as ep
from enpassant import _progress, _run


@pytest.fixture(autouse=True)
def _hear_ctrl_c():
    """A process that a shell starts in the background ignores Ctrl-C until it is told otherwise."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def long_growth(**options):
    """It takes far longer than a test needs to stop it."""
    cracks = [[(3 * i, 0.37 * (i % 3)), (3 * i + 2, 0.1 * i)] for i in range(3)]
    return ep.Plate(cracks).grow(2, law="equal", tol=1e-10, threads=1, **options)


def test_a_warning_points_at_the_users_line_and_stays_with_the_result():
    plate = ep.Plate([[(-1, 0), (1, 0)]], sigma_y=-1)
    with pytest.warns(ep.ResultWarning, match="K_I is negative.*; `friction` models it") as caught:
        tips = plate.tips()
    assert [warning.filename for warning in caught] == [__file__]
    assert tips.warnings == (str(caught[0].message),)
    assert np.isnan(tips.kink).all()


def test_a_default_load_that_still_applies_is_noted_once():
    with pytest.warns(ep.Note, match="still applies; give `sigma_y=0`"):
        plate = ep.pair(1, 0.5, sigma_xy=1)
    assert plate.replace(sigma_x=1).tips().notes == plate.notes


def test_a_tolerance_below_rounding_gives_the_best_result_with_a_warning():
    plate = ep.Plate([(-1, 0, 1, 0)])
    with pytest.warns(ep.ToleranceWarning, match="not reached"):
        tips = plate.tips(tol=1e-20)
    assert not tips.converged
    assert_allclose(tips.k_i, np.sqrt(np.pi), rtol=1e-10)


def test_ctrl_c_stops_a_growth_and_leaves_its_best_result():
    def press_ctrl_c(done):
        if done > 0:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt) as interrupt:
        long_growth(progress=press_ctrl_c)
    growth = interrupt.value.result
    assert "interrupted" in growth.stop
    assert not growth.converged


def test_other_threads_run_during_a_job_and_its_progress_is_shown(capsys, monkeypatch):
    monkeypatch.setattr(_progress, "_DELAY", 0)
    shown = []

    def watch():
        while not any("growing" in text for text in shown):
            time.sleep(_run._SPELL)
            shown.append(capsys.readouterr().err)
        _thread.interrupt_main()

    threading.Thread(target=watch, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        long_growth(progress=True)
    assert re.search(r"\rgrowing \[[= ]{30}\] +\d+%", "".join(shown))


def test_the_result_does_not_depend_on_the_threads():
    plate = ep.example("map")
    assert_array_equal(plate.tips(threads=1).k_i, plate.tips(threads=3).k_i)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_solves_after_its_parent_has():
    plate = ep.example("map")
    expected = plate.tips().k_i
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(plate.tips).get(timeout=120).k_i, expected)


def test_a_notebook_shows_the_table_and_the_figure():
    tips = ep.Plate([{"points": [(-1, 0), (1, 0)], "id": "<b>"}]).tips()
    page = tips._repr_html_()
    assert "1.77245" in page
    assert "&lt;b&gt;" in page
    assert base64.b64decode(re.search('base64,(.*)"', page)[1]).decode() == tips.plot()._repr_svg_()
