"""Errors, hints and help in Japanese: that none lacks it, and that it reaches the user."""

import ast
import copy
import pickle
import re
import tomllib
from pathlib import Path
from string import Formatter

import click
import openpyxl
import pytest

import pushover_mn as pmn
from frames import RC1, write_csv
from pushover_mn.errors import InputError, Message
from pushover_mn_adapters.cli import main
from pushover_mn_adapters.locale.messages import LANGUAGES, catalogue
from pushover_mn_adapters.locale.translation import templates, translated

ROOT = Path(__file__).parents[2]
JAPANESE = re.compile("[ぁ-んァ-ヶ一-龥]")
TWO_WORDS = re.compile(r"(?<![-\w])[A-Za-z][a-z']+ [a-z]{2,}\b(?![-_.])")
# Where a message is made, or handed on towards the user.
TAKES_A_MESSAGE = re.compile(
    r"(Input|Analysis)Error|Message|OpenSeesMissing|Child[A-Z]\w+|Stop|NoEquilibrium|_fail|.*\.fault|fault|.*problems\.append|click\.echo"
)
# These write files in English, or word their pages from the catalogues of notes.
NO_MESSAGES = re.compile(
    r"adapters/(__main__|report|locale|opensees/(building/f|members|commands|to_)|stb/output/toml)"
)


def parsed():
    for path in sorted([*ROOT.glob("adapters/**/*.py"), *ROOT.glob("pushover_mn/**/*.py")]):
        yield path.relative_to(ROOT).as_posix(), ast.parse(path.read_text("utf-8"))


def strings_in(node):
    """Each string and f-string at or under a node, but for docstrings and keys."""
    if isinstance(node, ast.JoinedStr):
        yield node, "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node, node.value
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from strings_in(child)


def has_words(text):
    return bool(re.search(r"[A-Za-z]{2}[,.:;]? [a-z#]|# [a-z]{2}|^ [a-z]{2}", re.sub(r"\{[^{}]*\}", "#", text)))


def messages_in(name, tree):
    """What is given to an error, and any other sentence."""
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and TAKES_A_MESSAGE.fullmatch(ast.unparse(call.func)):
            yield from (each for each in strings_in(call) if has_words(each[1]))
    if not NO_MESSAGES.match(name) and name != "adapters/cli/commands.py":
        yield from (each for each in strings_in(tree) if has_words(each[1]) and re.search(r"[\w}]\.( |$)", each[1]))


def example_comments():
    texts = [path.read_text("utf-8") for path in ROOT.glob("adapters/starter/*.toml")]
    return {comment for text in texts for comment in re.findall("# (.*)", text)}


@pytest.mark.slow
def test_every_message_has_its_japanese_and_none_is_left_over():
    lacking, written = set(), {*example_comments(), *help_texts()}
    for name, tree in parsed():
        written |= {text for _, text in strings_in(tree)}
        for node, text in messages_in(name, tree):
            if isinstance(node, ast.JoinedStr):
                lacking.add(f"{name}:{node.lineno}: make this f-string a template: {text}")
            elif text not in templates("ja") and text.partition("  [")[0] not in templates("ja"):
                lacking.add(f"{name}:{node.lineno}: add to locale/ja/errors: {text}")
    assert not lacking, "\n".join(sorted(lacking))
    assert [key for key in templates("ja") if not any(key in text for text in written)] == []


def help_texts():
    for command in (main, *main.commands.values()):
        yield " ".join(command.get_help(click.Context(command, terminal_width=9999)).split())


def test_each_translation_is_japanese_and_takes_the_same_values():
    def values(template):
        return {part[1:] for part in Formatter().parse(template) if part[1] is not None}

    for english, japanese in templates("ja").items():
        assert values(english) == values(japanese), english
        assert japanese != english


@pytest.mark.parametrize("command", ["", *main.commands])
def test_help(cli, command):
    done = cli(*command.split(), "--help", "--lang", "ja")
    assert done.exit_code == 0 and done.stdout.startswith("使い方：") and "--lang" in done.stdout
    for line in done.stdout.splitlines()[1:]:
        words = re.split(r"\s{2,}", line.partition("  [")[0].strip())[-1]
        assert not words or words.startswith("-") or (JAPANESE.search(words) and not TWO_WORDS.search(words)), line
    assert "[default" not in done.stdout and "required" not in done.stdout


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("runn", "コマンド runn はありません。"),
        ("--nope", "オプション --nope はありません。"),
        ("curves", "引数 'SCHEDULE' を指定してください。"),
        ("run a.toml", "'--output' を指定してください。"),
        ("curves a.csv --wid", "近い名前："),
        ("curves a.csv b.csv", "余分な引数があります（b.csv）"),
        ("curves a.csv --method x", "'x' は使えません。次から選んでください"),
        ("curves a.csv --ring x", "'x' は整数ではありません。"),
        ("curves a.csv --ring", "には値が必要です。"),
        ("curves a.csv --wide=1", "に値は指定できません。"),
        ("eccentric a.csv --ex x", "'x' は数値ではありません。"),
        ("study a.toml -o out --workers 0", "の範囲外です。"),
        ("capacity a.csv --axial x", "--axial: 「x」を数値の並びとして読めません。"),
        ("curves nowhere.csv", "nowhere.csv: 読み込めません（ファイルまたはフォルダーがありません）"),
    ],
)
def test_a_wrong_command_line(cli, monkeypatch, words, expected):
    monkeypatch.setenv("PUSHOVER_MN_LANG", "ja")
    done = cli(*words.split())
    error = done.stderr.splitlines()[-1]
    assert done.exit_code == 2 and error.startswith("エラー：") and expected in error and not TWO_WORDS.search(error)


def test_the_option_overrides_the_variable_and_python_stays_english(cli, monkeypatch):
    monkeypatch.setenv("PUSHOVER_MN_LANG", "ja")
    assert cli("curves", "nowhere.csv", "--lang=en").stderr.startswith("error: nowhere.csv: cannot be read")
    with pytest.raises(pmn.InputError, match="cannot be read"):
        pmn.curves("nowhere.csv")


def test_a_fault_and_a_note_name_the_field_as_the_file_does(cli, tmp_path):
    row = {"符号": "C1", "柱幅": 600, "せい": 600, "Fc": 24, "主筋": "12-D25", "主筋位置": 60, "帯筋": "2-D13@100"}
    good = cli("curves", write_csv(tmp_path / "a.csv", [row]), "--lang", "ja")
    assert "主筋材種" in good.stderr and "bar_grade" not in good.stderr
    rows = [row | {"柱幅": 0.6, "帯筋": "x", "主筋位地": 5}, row | {"符号": "C2", "主筋": "〃?x"}]
    bad = cli("curves", write_csv(tmp_path / "a.csv", rows), "--lang", "ja").stderr
    assert "a.csv の 2 行目 (C1), 柱幅: 0.6 は" in bad and "m ではなく mm で記入してください。" in bad
    assert "主筋位地" in bad and not TWO_WORDS.search(bad)
    english = cli("curves", write_csv(tmp_path / "b.csv", [RC1 | {"b": 0.6}]), "--lang", "ja").stderr
    assert ", b: 0.6 は" in english


@pytest.mark.parametrize(
    "text",
    [
        "format = 2\nheights = [4000",
        "format = 2\nheights = 1/100",
        'format = 2\ncolumns = "a',
        "format = 2\nformat = 2",
        "format 2",
        "format = 3",
        "format = 2\nheights = [4]\nqu_drift = 1\ngrid = 3\n[seismic]\nZ = 'a'\nsoil = 4\nsoyl = 1\n[analysis]\nsteps = 1.5\nengine = 'x'\ndirections = []",
    ],
)
def test_a_wrong_building_file(cli, tmp_path, text):
    (tmp_path / "b.toml").write_text(text, "utf-8")
    done = cli("run", tmp_path / "b.toml", "-o", tmp_path / "out", "--lang", "ja")
    assert done.exit_code == 2 and JAPANESE.search(done.stderr.removeprefix("エラー"))
    assert not TWO_WORDS.search(done.stderr), done.stderr


@pytest.mark.slow
def test_the_example_has_japanese_comments_and_the_same_keys(cli, tmp_path):
    assert example_comments() <= templates("ja").keys()
    assert "例題" in cli("example", tmp_path, "--lang", "ja").stdout
    for path in ROOT.glob("adapters/starter/*.toml"):
        written = (tmp_path / path.name).read_text("utf-8")
        assert tomllib.loads(written) == tomllib.loads(path.read_text("utf-8"))
        assert all(JAPANESE.search(comment) for comment in re.findall("# (.*)", written))


@pytest.mark.parametrize("carried", [copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))])
def test_a_message_keeps_its_japanese_when_it_is_joined_renamed_and_sent(carried):
    inner = InputError("Unknown axis '{axis}'. Use X or Y.", axis="{Z}")
    error = carried(InputError(("a.csv" + Message(": {error}", error=inner)).replace("a.csv", "b.csv")))
    assert str(error) == "b.csv: Unknown axis '{Z}'. Use X or Y."
    assert translated(str(error), "ja") == "b.csv: 方向「{Z}」は使えません。X または Y を指定してください。"


def test_a_cp932_stream_needs_no_escape():
    texts = [
        *templates("ja").items(),
        *(catalogue(lang)[part].values() for lang in LANGUAGES for part in ("notes", "terminal")),
    ]
    signs = {sign for some in texts for text in some for sign in text if not sign.isascii()}
    assert [sign for sign in signs if sign.encode("cp932", "pushover_mn.nearest_sign").startswith(b"\\")] == []


def test_cells_that_cannot_be_read(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "柱"
    for row in (
        ["符号", "幅", "せい", "Fc", "主筋"],
        ["C1", "↑", "#REF!", 24, "=A1"],
        ["#N/A", 600, 600, 24, "12-D25"],
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    done = cli("curves", tmp_path / "a.xlsx", "--lang", "ja")
    assert "[柱] の 2 行目 (C1), せい: Excel のエラー値 #REF!" in done.stderr and not TWO_WORDS.search(done.stderr), (
        done.stderr
    )
