"""The forms in which a plate is given, and what is refused."""

import io
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from shapely import LineString, MultiLineString, Point, box

import enpassant as ep

TWO = [[(0, 0), (2, 0)], [(5, 3), (7, 4)]]
ROWS = np.reshape(TWO, (2, 4))
FORMS = {
    "lists": TWO,
    "array": np.array(TWO, dtype=np.float32),
    "arrays": [np.array(crack) for crack in TWO],
    "generator": (crack for crack in TWO),
    "rows": ROWS,
    "complex": np.array([[0, 2], [5 + 3j, 7 + 4j]]),
    "tables": [{"points": TWO[0]}, {"points": LineString(TWO[1])}],
    "mixed": [TWO[0], LineString([(5, 3, 9), (7, 4, 9)])],
    "lines": [LineString(crack) for crack in TWO],
    "multi-line": MultiLineString(TWO),
    "series": gpd.GeoSeries(map(LineString, TWO)),
    "geo-frame": gpd.GeoDataFrame(
        {"seen": pd.to_datetime(["2020-01-01", None]), "dip": [np.inf, np.nan]},
        geometry=[LineString(crack) for crack in TWO],
    ),
    "frame of points": pd.DataFrame({"id": list("aabb"), "y": [0, 0, 3, 4], "x": [0, 2, 5, 7]}),
    "frame with no names": pd.DataFrame(ROWS),
    "open file": io.StringIO("0 0 2 0\n5 3 7 4"),
}


@pytest.mark.parametrize("form", FORMS)
def test_cracks_are_the_same_in_any_form(form):
    assert_array_equal(ep.Plate(FORMS[form]).cracks, TWO)


def test_one_polyline_is_one_crack():
    for points in (TWO[1], np.array(TWO[1]), [5 + 3j, 7 + 4j], ROWS[1], LineString(TWO[1])):
        assert_array_equal(ep.Plate(points).cracks, TWO[1:])


def test_the_tables_of_a_case_file_pose_its_plate():
    tomllib = pytest.importorskip("tomllib")
    tables = tomllib.loads(ep.example_text("compact-tension"))
    from_tables, from_file = ep.Plate(**tables), ep.example("compact-tension")
    assert from_tables.tips(tol=1e-3).to_dict() == from_file.tips(tol=1e-3).to_dict()


def test_a_polygon_gives_the_outline_and_its_holes():
    Path("map.csv").write_text("0,0,2,0")
    parts = {"rectangle": (-4, -4, 4, 4), "holes": [{"rectangle": (-2, 1, -1, 2)}]}
    expected = ep.Plate(TWO[:1], **parts).tips(tol=1e-4).k_i
    holed = box(-4, -4, 4, 4) - box(-2, 1, -1, 2)
    assert_allclose(ep.read("map.csv", plate=holed).tips(tol=1e-4).k_i, expected, rtol=2e-4)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4283", "EPSG:7844"])
def test_a_frame_in_degrees_is_projected_and_its_tips_come_back_in_degrees(crs):
    frame = gpd.GeoDataFrame(
        {"name": ["J7"]}, geometry=[LineString([(25, 0), (25.01, 0)])], crs=crs
    )
    with pytest.warns(ep.Note, match="projected"):
        tips = ep.Plate(frame).tips()
    half_length = 6_378_137 * np.radians(0.005)
    assert_allclose(tips.k_i, np.sqrt(np.pi * half_length), rtol=1e-6)
    back = gpd.GeoDataFrame.from_features(tips)
    assert_allclose(back.geometry.x, [25, 25.01], rtol=0, atol=1e-10)
    assert list(back["id"]) == list(tips.id) == ["J7", "J7"]


def test_a_projected_frame_keeps_its_system_in_the_output():
    line = LineString([(466e3, 6691e3), (466e3 + 2, 6691e3)])
    ep.Plate(gpd.GeoSeries([line], crs="EPSG:3067")).tips().write("tips.geojson")
    back = gpd.read_file("tips.geojson")
    assert back.crs.to_epsg() == 3067
    assert_allclose(back.k_i, np.sqrt(np.pi), rtol=1e-6)


def test_columns_name_those_of_a_table():
    Path("map.txt").write_text("0 0 2 0 0.1 0.2")
    plate = ep.read(Path("map.txt"), columns=["x1", "y1", "x2", "y2", "skip", "skip"])
    assert_array_equal(plate.cracks, TWO[:1])


ONE = ep.Plate(TWO[:1])
REFUSED = {
    "crack 1: .*nan": lambda: ep.Plate([TWO[0], [(0, 1), (np.nan, 1)]]),
    "crack 0: .*two numbers": lambda: ep.Plate([[(0, 0, 0), (1, 0, 0)]]),
    "crack 0: .*null": lambda: ep.Plate(np.ma.masked_equal(TWO, 2)),
    "geometry 1: .*one point": lambda: ep.Plate(
        [LineString(TWO[0]), {"type": "LineString", "coordinates": [(0, 1)]}]
    ),
    "no lines": lambda: ep.Plate(Point(0, 0)),
    "no crack": lambda: ep.Plate([]),
    "list of cracks": lambda: ep.Plate(3),
    'hole 0: .*did you mean "circle"': lambda: ep.Plate(holes=[{"cirle": 1}]),
    "balance": lambda: ep.Plate(rectangle=(0, 0, 1, 1), edge={"side": "top", "traction": (0, 1)}),
    "missing.csv": lambda: ep.read("missing.csv"),
    "no example": lambda: ep.example("hok"),
    "^`gap` and `offset`: ": lambda: ep.pair(-1, 0),
    "^`tol`: ": lambda: ONE.tips(tol=0),
    "tol must be a number": lambda: ONE.tips(tol="fine"),
    "threads must": lambda: ONE.tips(threads=0),
    "give `length`, or": ONE.grow,
    "one of equal, power, critical": lambda: ONE.grow(1, law="paris"),
    "give `young` and `poisson`": ONE.opening,
    "crack is empty": lambda: ONE.opening(crack=[]),
    r"shape \(2, 3\)": lambda: ONE.field(np.ones((2, 3))),
    "not finite": lambda: ONE.compare([(2, 0), (3, np.inf)]),
    "no trace": ONE.compare,
    "evenly spaced": lambda: ep.sweep([1, 2, 4], 3),
    r"\.svg or \.png": lambda: ONE.tips().plot("tips.pdf"),
    "one of table, json, csv$": lambda: ep.sweep((2, 3, 2), 3).write("sweep.vtk"),
    "before it grows": lambda: ONE.after(0.1, tol=1e-2).tips(sigma_x=1),
}


@pytest.mark.parametrize("words", REFUSED)
def test_bad_input_is_refused_with_its_cause(words):
    with pytest.raises(ep.InputError, match=words) as refusal:
        REFUSED[words]()
    assert isinstance(refusal.value, ValueError)
    assert "--" not in str(refusal.value)


def test_a_misspelt_keyword_or_key_is_not_ignored():
    with pytest.raises(TypeError, match="'sigma_yy'"):
        ep.Plate(TWO, sigma_yy=1)
    with pytest.raises(TypeError, match="'after'"):
        ONE.grow(1, after=1)
    with pytest.raises(AttributeError, match=r"no 'k1'.*k_i"):
        _ = ONE.tips().k1


def test_the_package_needs_only_numpy():
    script = (
        "import sys; sys.modules.update(pandas=None, shapely=None, typing_extensions=None)\n"
        "from enpassant import *\n"
        "print(Plate([[(-1, 0), (1, 0)]]).tips())"
    )
    output = subprocess.check_output([sys.executable, "-X", "utf8", "-c", script])
    assert b"1.77245" in output
