"""Plates and results on their way to another process."""

import pickle
import runpy
from pathlib import Path

import geopandas as gpd
import pytest
from distributed import Client
from numpy.testing import assert_array_equal
from shapely import LineString

import enpassant as ep

ENSEMBLE = Path(__file__).resolve().parents[1] / "examples" / "ensemble.py"


def copied(value):
    return pickle.loads(pickle.dumps(value))


def test_a_plate_needs_its_files_no_longer():
    line = LineString([(25, 60), (25.01, 60.01)])
    gpd.GeoDataFrame({"name": ["J7"]}, geometry=[line], crs="EPSG:4326").to_file("map.shp")
    with pytest.warns(ep.Note, match="projected"):
        plate = ep.read("map.shp", sigma_y=2)
    for file in Path().iterdir():
        file.unlink()
    assert copied(plate).ids == ["J7"]
    assert copied(plate).tips().to_text("geojson") == plate.tips().to_text("geojson")


def test_pairs_specimens_and_grown_plates_come_back_the_same(gripped):
    for plate in (ep.pair(1, 0.5), gripped, ep.pair(1, 0.5).after(0.1, tol=1e-3)):
        assert copied(plate).tips(tol=1e-3).to_dict() == plate.tips(tol=1e-3).to_dict()


@pytest.mark.parametrize(
    "job",
    [
        lambda plate: plate.tips(),
        lambda plate: plate.grow(0.1, progress=lambda done: None),
        lambda plate: plate.field(grid=(4, 4)),
        lambda plate: plate.opening(),
        lambda plate: plate.compare([(1, 0), (1.1, 0.01)]),
        lambda plate: ep.path(5, 6, method="II"),
        lambda plate: ep.sweep((4, 5, 2), 6),
    ],
)
def test_a_result_keeps_its_arrays_its_texts_and_its_figure(job, griffith):
    result = job(griffith)
    copy = copied(copied(result))
    assert type(copy) is type(result)
    assert copy.keys() == result.keys()
    assert copy.to_pandas().equals(result.to_pandas())
    assert (copy.to_dict(), str(copy), copy.plot()) == (
        result.to_dict(),
        str(result),
        result.plot(),
    )


def test_an_ensemble_on_dask_gives_what_one_process_does():
    study = runpy.run_path(str(ENSEMBLE))
    with Client(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
        results = study["run"](client, members=4, count=8)
    for seed, tips in zip(range(4), results, strict=True):
        assert_array_equal(tips.k_i, study["solve"](study["random_plate"](seed, 8)).k_i)
    assert len({tips.k_i.max() for tips in results}) == 4
