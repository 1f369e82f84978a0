"""Each job against a closed form or a publication."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

import enpassant as ep

ROOT_PI = np.sqrt(np.pi)


def test_an_inclined_crack_has_the_k_and_t_of_its_resolved_stresses():
    c, s = np.cos(0.4), np.sin(0.4)
    tips = ep.Plate([[(-2 * c, -2 * s), (2 * c, 2 * s)]], sigma_y=3).tips(tol=1e-9)
    assert_allclose(tips.k_i, 3 * np.sqrt(2 * np.pi) * c * c, rtol=1e-9)
    assert_allclose(tips.k_ii, 3 * np.sqrt(2 * np.pi) * c * s, rtol=1e-9)
    assert_allclose(tips.t, 3 * (s * s - c * c), rtol=1e-8)
    assert tips.converged
    assert list(tips[tips.x > 0].end) == ["end"]
    assert tips.reactions.f_y.shape == (0,)


def test_the_stresses_of_a_plate_that_are_left_out_are_zero():
    tips = ep.Plate([[(-1, 0), (1, 0)]], sigma_xy=1).tips()
    assert_allclose([tips.k_i, tips.k_ii], [[0, 0], [ROOT_PI, ROOT_PI]], atol=1e-6)
    assert_allclose(tips.kink_hoop, -np.arccos(1 / 3), atol=1e-6)


def test_a_sliding_crack_is_driven_by_the_shear_that_friction_leaves():
    plate = ep.Plate([[(-1, 0), (1, 0)]], sigma_y=-1, sigma_xy=0.8, friction=0.5)
    tips = plate.tips()
    assert_allclose(tips.k_ii, 0.3 * ROOT_PI, rtol=1e-6)
    assert set(tips.zones.state) == {"slip"}


def test_the_field_ahead_of_a_tip_is_westergaards(griffith):
    x = np.array([[1.1, 1.5, 2.0], [-1.2, -3.0, 9.0]])
    field = griffith.field(np.stack([x, 0 * x], axis=-1))
    assert_allclose(field.sigma_yy.reshape(field.shape), abs(x) / np.sqrt(x * x - 1), rtol=1e-6)


def test_a_grid_runs_from_its_bottom_row_up(griffith):
    field = griffith.field(grid=(4, 3), window=(2, 1, 5, 3))
    expected = np.meshgrid([2, 3, 4, 5], [1, 2, 3])
    assert_allclose([field.x.reshape(field.shape), field.y.reshape(field.shape)], expected)


def test_a_round_hole_triples_the_stress():
    plate = ep.Plate(holes=[{"circle": {"center": (0, 0), "radius": 1}}], sigma_y=1)
    assert_allclose(plate.field((1, 0)).sigma_yy, 3, rtol=1e-6)
    assert plate.tips().k_i.shape == (0,)


def test_a_crack_opens_as_an_ellipse(griffith):
    openings = griffith.opening(count=7)
    assert_allclose(openings.opening, 4 * np.sqrt(1 - np.linspace(-1, 1, 7) ** 2), atol=1e-5)


def test_the_reactions_of_two_grips_balance(gripped):
    reactions = gripped.tips(tol=1e-4).reactions
    assert list(reactions.edge) == [0, 1]
    assert reactions.f_y[1] > 0
    assert_allclose(reactions.f_y[0], -reactions.f_y[1], rtol=1e-3)


def test_a_gripped_plate_carries_less_as_its_crack_grows(gripped):
    growth = gripped.grow(0.1, at=[0, 0.05], tol=1e-2)
    carried = growth.reactions.f_y[:, 1]
    assert_allclose(carried[0], gripped.tips(tol=1e-4).reactions.f_y[1], rtol=1e-2)
    assert carried[0] > carried[1] > carried[2]
    assert list(carried) == list(growth[0].edge_1_f_y)


def test_a_tip_that_reaches_the_edge_is_joined_to_it():
    plate = ep.Plate([(0, 0, 0.8, 0)], rectangle=(0, -1, 1, 1), length=0.5)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ep.ResultWarning)
        growth = plate.grow(tol=1e-2)
    assert (list(growth.stop), growth.broke) == (["met-edge"], True)
    assert_allclose([growth.joined.x, growth.joined.y], [[1], [0]], atol=5e-3)


def test_a_straight_crack_takes_the_cycles_of_paris_law(griffith):
    growth = griffith.grow(1, law="power", exponent=2, paris=1e-3, at=[0.25, 0.5])
    path = growth[1]
    assert_allclose(path.x, [1.25, 1.5, 2], atol=1e-6)
    assert_allclose(path.cycles, np.log(path.x) / (1e-3 * np.pi), rtol=1e-5)
    assert (path.stop, growth.broke) == ("length", False)


def test_a_grown_crack_has_the_k_of_its_new_length(griffith):
    assert_allclose(griffith.after(1, law="equal").tips().k_i, np.sqrt(2 * np.pi), rtol=1e-5)
    assert_allclose(griffith.tips(after=3, law="equal").k_i, 2 * ROOT_PI, rtol=1e-5)


def test_a_trace_beside_a_straight_path_is_off_by_its_height(griffith):
    trace = np.array([(1, 0), (1.2, 0.01), (1.5, 0.02)])
    assert_allclose(griffith.compare(trace, -trace).max_distance, 0.02, atol=1e-6)
    assert list(griffith.compare([trace, -trace]).end) == ["end", "start"]
    with pytest.raises(ep.DistanceError, match=r"exceeds `fail_above` 0\.01") as failure:
        griffith.compare(trace, fail_above=0.01)
    assert_allclose(failure.value.result.max_distance, 0.02, atol=1e-6)
