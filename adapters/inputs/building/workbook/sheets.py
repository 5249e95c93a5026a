"""The workbook's format: its version, its sheets, and the headers of those that hold keys."""

import os
from pathlib import Path

from ....files.output import sheet_names

VERSION = 1  # a change that an earlier release would misread raises it
VERSION_KEY = "workbook"

BASICS, STOREYS, GRID, CONDITIONS, REMARKS = "基本", "階", "通り芯", "計算条件", "注記"
GUIDE = "使い方"
TABLE_SHEETS = {"columns": "柱", "beams": "梁", "walls": "壁", "slabs": "スラブ", "layout": "配置"}  # by key
IN_BASICS = ("", "seismic", "loads")  # the file's tables that stand there; the others are conditions

SETTING_HEADER = ("項目", "値", "単位", "空欄のとき", "説明", "キー")
GRID_HEADER = ("通り名", "スパン", "座標", "軸")
REMARK_HEADER = ("区分", "名前", "内容")
# The storeys' sheet has rows of labels, units and keys, and then one for the values that are given once.
KEY_ROW, ONCE_ROW = 3, 4
STOREY, ONCE = "層", "一括"
MEMO = "memo"  # text that no calculation reads: a comment of the TOML file
REMARK_KINDS = {"open": "判定保留", "warnings": "警告", "remarks": "注記", "left_out": "モデル外の部材", MEMO: "メモ"}


def is_xlsx(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() in (".xlsx", ".xlsm")


def is_workbook(path: str | os.PathLike[str]) -> bool:
    """Whether the file holds a whole building, and not only schedules."""
    return is_xlsx(path) and {BASICS, STOREYS} <= sheet_names(Path(path))
