"""Our CSV writer against pandas' own."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from frames import RC1, write_csv
from pushover_mn_adapters.files.output import csv_text


def test_numbers_of_every_size_are_written_as_pandas_writes_them():
    random = np.random.default_rng(0)
    numbers = random.choice([-1, 1], 20_000) * 10 ** random.uniform(-3, 11, 20_000)
    numbers[::3] = numbers[::3].round()
    numbers[:9] = [0, -0.0, -1e-4, np.nan, 0.9996, 9999.9996, 1e4, 100_000_000.001, -0.05]
    table = pd.DataFrame({"N_kN": numbers, "N_tf": numbers / 10, "step": np.arange(20_000) - 5})
    rounded = table.assign(N_kN=table["N_kN"].round(3) + 0.0, N_tf=table["N_tf"].round(4) + 0.0)
    assert csv_text(table).split("\n") == rounded.to_csv(index=False, lineterminator="\n").split("\n")


def test_a_ratio_keeps_eight_decimals():
    table = pd.DataFrame({"drift": [1.23456789e-5, -0.00500001, 12.5, 3e-9], "ratio": [np.inf, -np.inf, 1e20, np.nan]})
    assert csv_text(table) == "drift,ratio\n0.00001235,inf\n-0.00500001,-inf\n12.5,1e+20\n0.0,\n"


@pytest.mark.parametrize("rows", [0, 4])
def test_other_kinds_of_column_are_written_as_pandas_writes_them(rows):
    texts = ['a"b', "柱, 1", None, "two\nlines"]
    table = pd.DataFrame(
        {
            "text, quoted": texts,
            "category": pd.Categorical(texts),
            "mixed": pd.Series([1, 1.0, True, None], dtype=object),
            "ok": [True, False, True, True],
            "storey": pd.array([1, None, 3, 1], dtype="Int64"),
            "unknown": pd.array([True, None, False, None], dtype="boolean"),
            "optional": pd.array([0.5, None, 2, 1], dtype="Float64"),
            "empty": None,
        }
    ).iloc[:rows]
    assert csv_text(table, "\r\n") == table.to_csv(index=False, lineterminator="\r\n")


def test_arrays_are_written_as_their_table_is():
    columns = {"name": np.array(["=b", "=b", "a", "=b"], dtype=object), "sign": np.array(["-", "+", "+", "-"])}
    text = csv_text(columns)
    assert text == csv_text(pd.DataFrame(columns))
    assert pd.read_csv(io.StringIO(text)).iloc[0].tolist() == ["'=b", "-"]


@pytest.mark.slow
def test_the_capacity_command_does_without_pandas(tmp_path):
    arguments = ["capacity", str(write_csv(tmp_path / "c.csv", [RC1])), "--axial", "0"]
    code = f"import sys, pushover_mn_adapters.cli as c; c.main({arguments}, standalone_mode=False); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "RC-1,X,0.0," in printed and not {"pandas", "scipy", "pydantic"} & set(printed.split())
