"""Each job gives what the command prints, to the last digit."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import enpassant as ep

PAIR = "-H 1 -S 0.5"
STEEL = {"young": 2e5, "poisson": 0.3, "plane": "strain"}
STEEL_FLAGS = "--young 2e5 --poisson 0.3 --plane strain"


def pair(**overrides):
    return ep.pair(gap=1, offset=0.5, **overrides)


JOBS = {
    f"tips {PAIR} -a 2 --sigma-x 0.5 --sigma-y 2 --sigma-xy 0.1 --pressure 0.3 --tol 1e-8": (
        lambda: pair(half_length=2, sigma_x=0.5, sigma_y=2).tips(
            sigma_xy=0.1, pressure=0.3, tol=1e-8
        )
    ),
    f"tips {PAIR} --after 0.1 --all-tips --tol 1e-3": (
        lambda: pair().tips(after=0.1, all_tips=True, tol=1e-3)
    ),
    f"grow {PAIR} --length 0.2 --law power --exponent 3 --paris 1e-9 --toughness 4 --tol 1e-3": (
        lambda: pair().grow(length=0.2, law="power", exponent=3, paris=1e-9, toughness=4, tol=1e-3)
    ),
    f"field {PAIR} --point 0.5,0.25 --grid 3,2 --window -1,1,1,2 --component u_y {STEEL_FLAGS}": (
        lambda: pair(**STEEL).field(
            point=(0.5, 0.25), grid=(3, 2), window=(-1, 1, 1, 2), component="u_y"
        )
    ),
    f"opening {PAIR} --crack 1 --at 0.5,1 {STEEL_FLAGS}": (
        lambda: pair().opening(crack=1, at=np.array([0.5, 1]), **STEEL)
    ),
    f"compare trace.csv {PAIR} --tol 1e-3": lambda: pair().compare("trace.csv", tol=1e-3),
    "tips compact-tension.toml --tol 1e-4": lambda: ep.example("compact-tension").tips(tol=1e-4),
    "tips map.csv --sigma-y 50 --tol 1e-4": lambda: ep.read("map.csv", sigma_y=50).tips(tol=1e-4),
    "path -H 6 -S 3.2 --tol 1e-4": lambda: ep.path(gap=6, offset=3.2, tol=1e-4),
    "path -H 5 -S 6 --method I,II --length 0.2": lambda: ep.path(5, 6, method="I,II", length=0.2),
    "sweep -H 2:4:3 -S 3:5:2": lambda: ep.sweep(gap=(2, 4, 3), offset=np.linspace(3, 5, 2)),
}


@pytest.mark.parametrize("line", JOBS)
def test_a_job_has_the_commands_json_table_and_figure(line, command):
    Path("trace.csv").write_text("x,y\n0,0\n0.1,0\n0.2,-0.01\n")
    for name in ("compact-tension.toml", "map.csv"):
        Path(name).write_bytes(ep.example_text(name).encode())
    result = JOBS[line]()

    expected = command.json(f"{line} --plot figure.svg")
    assert result.to_dict() == expected
    assert result.plot().svg == Path("figure.svg").read_text(encoding="utf-8")
    records = next(iter(expected.values()))
    assert len(result) == len(records)
    for key in records[0].keys() - {"points"}:
        values = [np.nan if record[key] is None else record[key] for record in records]
        assert isinstance(getattr(result, key), np.ndarray)
        assert_array_equal(getattr(result, key), values)
    for path, record in zip(result, records, strict=True):
        if "points" in record:
            assert_array_equal(path.y, [point["y"] for point in record["points"]])
            assert_array_equal(path.y, path.points.y)

    csv = command.text(f"{line} --format csv")
    assert result.to_text("csv") == csv
    table = pd.read_csv(io.StringIO(csv))
    pd.testing.assert_frame_equal(result.to_pandas(), table, check_dtype=False, rtol=1e-12, atol=0)


def test_the_hook_is_drawn_in_one_line():
    with pytest.warns(ep.ResultWarning, match="held fixed"):
        ep.pair(gap=1, offset=0.5).grow(length=1.6, tol=1e-3).plot("hook.svg").save("hook.png")
    assert Path("hook.svg").read_bytes().startswith(b"<svg")
    assert Path("hook.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("name", "form"), [("a.geojson", "geojson"), ("a.txt", "table")])
def test_a_file_gets_the_format_of_its_name(name, form, command):
    pair().tips().write(name)
    assert Path(name).read_text(encoding="utf-8") == command.text(f"tips {PAIR} --format {form}")


def test_the_command_reads_standard_input_and_has_its_exit_codes(command):
    assert "1.77245" in command.run("tips -", input="-1,0,1,0").stdout
    assert command.text("--version").split() == ["enpassant", ep.__version__]
    refused = command.run("tips missing.csv")
    assert refused.returncode == 2
    assert refused.stderr.startswith("error: missing.csv")
