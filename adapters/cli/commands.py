"""The ``pushover-mn`` command. Heavy imports wait inside the commands, so that ``--help`` is quick."""

from pathlib import Path
from typing import Any

import click

import pushover_mn
from pushover_mn.errors import Message
from pushover_mn.strength.shear.methods import DEFAULT_SHEAR, SHEAR_METHODS

from .application import Application
from .console import emit, numbers
from .note_printer import NotePrinter
from .progress import progress_of

_METHODS = ["multilayer", "simplified", "approximate", "modified"]
_SHEARS = sorted(SHEAR_METHODS, key=lambda name: name != DEFAULT_SHEAR)  # the first is the default
_PATH = click.Path(path_type=Path, readable=False)


def _choice(name: str, options: list[str], help: str, default: bool = True) -> Any:
    kind = click.Choice(options, case_sensitive=name != "--axis")
    settings: dict[str, Any] = {"default": options[0], "show_default": True} if default else {}
    return click.option(name, type=kind, metavar="|".join(options), help=help, **settings)


_schedule = click.argument("schedule", type=_PATH)
_table_output = click.option("-o", "--output", type=_PATH, help="A .csv or .xlsx file, in place of standard output.")
_FOLDER = click.Path(path_type=Path, readable=False, file_okay=False)
_folder_output = click.option("-o", "--output", type=_FOLDER, required=True, help="The folder to write.")
_method = _choice("--method", _METHODS, "The M-N method.")
_shear = _choice("--shear", _SHEARS, "The shear formula.")
_axis = _choice("--axis", ["X", "Y"], "One axis only.  [default: each that a row defines]", default=False)
_title = click.option("--title", default="", metavar="NAME", help="The project's name, for the sheet and the workbook.")
_xlsx = click.option("--xlsx", is_flag=True, help="Also write the tables as results.xlsx.")
_force = click.option("--force", is_flag=True, help="Overwrite files that have been edited.")


@click.group(cls=Application, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(pushover_mn.__version__, prog_name="pushover-mn")
def main() -> None:
    """M-N strength curves and route 3b pushover checks for PC, PCaPC, RC, SRC and CFT columns.

    Files use mm, N/mm2, kN and kNm, with compression positive.

    Exit codes: 0 done; 1 done, and a design check is not met or is left open; 2 bad input; 3 the analysis failed.
    """


@main.command()
@_schedule
@_method
@click.option("--points", metavar="K", default="named", help="Fit K vertices in place of the named points.")
@_axis
@_shear
@click.option("--ring", type=int, metavar="6|8", help="The closed polygon's vertices, in order round it.")
@click.option("--wide", is_flag=True, help="One row for each column and axis.")
@click.option("--tension-positive", is_flag=True, help="Give N with tension positive.")
@_choice("--units", ["kN", "tf"], "kN and kNm, or tonnes-force.")
@click.option("--report", type=_PATH, help="Also write each column's page to this HTML file.")
@_title
@_table_output
def curves(schedule: Path, report: Path | None, title: str, lang: str, output: Path | None, **options: Any) -> None:
    """The breakpoints of each column's M-N curve."""
    from ..api.curves import curves
    from ..inputs.schedules.sources import point_count
    from ..report.tables.typing_tables import typing_sheet

    options["points"] = point_count(options["points"])
    table, pages = curves(schedule, **options), {}
    if report:
        from ..report.pages.column_page import schedule_report

        pages[report] = schedule_report(schedule, lang, title, **options).encode()
    to_type = typing_sheet(table, lang, title, ["type_points", "about_M"], options["tension_positive"])
    emit(table, output, [schedule], pages, to_type)


@main.command()
@_schedule
@click.option("--angles", default=5, show_default=True, help="Meridians from 0 to 90 degrees.")
@click.option("--points", default=11, show_default=True, help="Points on each meridian.")
@_choice("--layout", ["long", "csi"], "A row for each point, or as SAP2000 and ETABS take it.")
@_title
@_table_output
def surface(schedule: Path, title: str, lang: str, output: Path | None, **options: Any) -> None:
    """The N-Mx-My surface of each column, for a 3D program."""
    from ..api.surfaces import surface
    from ..report.tables.typing_tables import typing_sheet

    table, is_csi = surface(schedule, **options), options["layout"] == "csi"
    guidance = ["type_surface", *(["csi_axes"] if is_csi else [])]
    emit(table, output, [schedule], to_type=typing_sheet(table, lang, title, guidance, tension_positive=is_csi))


@main.command()
@_schedule
@click.option("--axial", required=True, metavar="N,N,...", help="Axial forces in kN, as in --axial=-500,0,5000.")
@_method
@_axis
@_shear
@_table_output
def capacity(schedule: Path, axial: str, output: Path | None, **options: Any) -> None:
    """The strengths at given axial forces."""
    from ..api.capacity import capacity_columns
    from ..locale.messages import show

    table, notes = capacity_columns(schedule, numbers("--axial", axial), **options)
    show(notes)
    emit(table, output, [schedule])


@main.command()
@_schedule
@click.option("--axial", metavar="N,N,...", help="Columns' long-term axial forces in kN.  [default: 0]")
@click.option("--span", type=float, help="The clear length in mm: of every beam, and of a column without h0.")
@_axis
@_shear
@_choice("--members", ["columns", "beams"], "What the rows are.  [default: as the fields tell]", default=False)
@click.option("--report", type=_PATH, help="Also write the calculation sheets to this HTML file.")
@_table_output
def skeleton(
    schedule: Path, axial: str | None, report: Path | None, lang: str, output: Path | None, **options: Any
) -> None:
    """Mc, My and the yield stiffness of columns or beams."""
    from ..api.skeleton import skeleton_table, skeletons

    found, notes = skeletons(schedule, None if axial is None else numbers("--axial", axial), **options)
    pages = {}
    if report:
        from ..report.sheets.skeleton_sheet import skeleton_report

        pages[report] = skeleton_report(found, notes, options["shear"], lang).encode()
    emit(skeleton_table(found, notes), output, [schedule], pages)


@main.command()
@click.argument("building", type=_PATH)
@_table_output
def tendons(building: Path, lang: str, output: Path | None) -> None:
    """The force along each beam's cables, and their elongation."""
    from ..api.tendons import tendons

    emit(tendons(building), output, [building])


@main.command()
@_schedule
@click.argument("forces", type=_PATH)
@_shear
@_table_output
@click.pass_obj
def check(printer: NotePrinter, schedule: Path, forces: Path, shear: str, output: Path | None) -> int:
    """Member forces from any program against the strengths."""
    from ..api.check import check

    table = check(schedule, forces, shear=shear)
    emit(table, output, [schedule, forces])
    counts = {"exceeding": (~table["ok"]).sum(), "count": len(table)}
    printer.echo(Message("{exceeding} of {count} load cases exceed a strength.", **counts), err=True)
    return int(not table["ok"].all())


@main.command()
@_schedule
@click.option("--ex", type=float, required=True, help="Eccentricity towards the +X face, in mm.")
@click.option("--ey", type=float, default=0.0, help="Eccentricity towards the +Y face, in mm.")
@_choice("--method", ["fibre", "bresler", "ramamurthy", "kagami"], "The method.")
@click.option("--length", type=float, help="Between the pins, in mm.  [default: h0]")
@click.option("--concrete-factor", type=float, help="On Fc.  [default: 1.0 for fibre, else 0.85]")
@click.option("--eps-peak", type=float, help="Strain at Fc, for fibre.  [default: 0.0026]")
@click.option("--eps-cu", type=float, help="Ultimate strain.  [default: 0.005 for fibre, else 0.003]")
@click.option("--safety-factor", type=float, help="Also give the design load.")
@click.option("--path", type=_PATH, help="Also write the fibre analysis' load-deflection path to this file.")
@_table_output
def eccentric(
    schedule: Path, method: str, safety_factor: float | None, path: Path | None, output: Path | None, **load: Any
) -> None:
    """The failure load under an eccentric axial force."""
    from ..api.eccentric import eccentric, load_path
    from ..files.output import table_bytes

    if path and method != "fibre":
        raise pushover_mn.InputError("--path: only the fibre method has a path.")
    table = eccentric(schedule, method=method, safety_factor=safety_factor, **load)
    emit(table, output, [schedule], {path: table_bytes(load_path(schedule, **load), path)} if path else {})


@main.command()
@click.argument("source", metavar="SCHEDULE|FRAME", type=_PATH)
@click.option("--to", required=True, metavar="openseespy|tcl", help="The format. Other packages may add more.")
@click.option("--units", default="kN-m", show_default=True, help="The model's force and length, such as N-mm.")
@click.option("--tag-offset", type=int, default=0, help="Added to every tag.")
@_choice("--model", ["hinge", "chain", "limit", "fibre"], "A schedule's column model.  [default: hinge]", default=False)
@click.option("--axial", type=float, help="The limit model's axial force, in kN.")
@_choice("--axis", ["X", "Y"], "A schedule's axis.  [default: X]", default=False)
@_choice("--method", _METHODS, "A schedule's M-N method.  [default: multilayer]", default=False)
@click.option("--points", metavar="K|named", help="A schedule's vertices.  [default: 16]")
@_choice("--shear", _SHEARS, f"A schedule's shear formula.  [default: {DEFAULT_SHEAR}]", default=False)
@click.option("--ndm", type=int, metavar="2|3", help="A schedule's model: in a plane or in space.  [default: 2]")
@click.option(
    "--loss", type=float, help="The share of strength that a 3D hinge may lose. A fit that loses more becomes a chain."
)
@click.option("--direction", metavar="+X|-X|+Y|-Y", help="A frame's push.  [default: its first]")
@click.option("-o", "--output", type=_PATH, help="A file, in place of standard output.")
def export(source: Path, output: Path | None, **options: Any) -> None:
    """OpenSees definitions of columns, or a whole frame."""
    from ..api.export import export
    from ..inputs.building.frame_file import schedule_paths
    from ..inputs.building.toml_files import read_toml

    script = export(source, **options)
    schedules = schedule_paths(source, read_toml(source)) if source.suffix.lower() == ".toml" else {}
    emit(script, output, [source, *schedules.values()])


@main.command()
@click.argument("frame", metavar="BUILDING|FRAME", type=_PATH)
@_folder_output
@_xlsx
@click.option("--no-report", is_flag=True, help="Leave out report.html.")
@click.option("--calculation", is_flag=True, help="Also write calculation.pdf, to submit.")
@click.option("--designer", default="", help="The designer's name, for its cover. It implies --calculation.")
@click.option("--timeout", type=float, help="Give up a direction after this many seconds.")
@_choice("--engine", ["native", "opensees"], "The solver.  [default: the file's]", default=False)
@click.option("--cross-check", is_flag=True, help="Push on both engines, and compare their curves.")
@click.pass_obj
def run(printer: NotePrinter, frame: Path, output: Path, lang: str, xlsx: bool, no_report: bool, **options: Any) -> int:
    """The pushover, its checks and the route 3b verdict."""
    from ..api.run import run
    from ..results.terminal import printed
    from ..results.wording import names_of

    for_the_pdf = {name: options.pop(name) for name in ("calculation", "designer")}
    with progress_of(printer.words("analysing"), printer.quiet) as progress:
        result = run(frame, progress=progress, **options)
    with progress_of(printer.words("writing"), printer.quiet):
        result.write(output, lang=lang, xlsx=xlsx, report=not no_report, **for_the_pdf)
    click.echo(printed(result._outcome, lang, every_direction=printer.verbose))
    printer.notes_file, printer.has_warned = output / ("summary.json" if no_report else "report.html"), True
    printer.renamed = names_of(result._outcome, lang).in_notes
    printer.say("results", printer.notes_file)
    for case in result.summary["cases"]:
        if "incomplete" in case["unmet"]:
            detail = case["stop_detail"] or "a step did not converge"
            stopped = printer.words("stopped", case["direction"], case["steps"])
            printer.echo(Message("{stopped}: {detail}.", stopped=stopped, detail=detail), err=True)
    return 0 if result.ok else 1 if result.summary["complete"] else 3


@main.command("import")
@click.argument("model", metavar="MODEL.stb", type=_PATH)
@_folder_output
@click.option("--tendons", type=_PATH, help="A table of tendons by mark.  [default: tendons.csv in the folder]")
@click.option("--weights", metavar="W,W,...", help="Each floor's seismic weight in kN, the lowest first.")
@click.option("--floor-load", type=float, help="Seismic weight in kN/m2, in place of the weights by size.")
@click.option("--finish", metavar="Q[,Q...]", help="Floor finishes in kN/m2, for all floors or each.  [default: 1.5]")
@click.option("--face-finish", metavar="Q[,Q...]", help="The same on the faces of members and walls.  [default: 0.5]")
@click.option("--live-load", metavar="Q[,Q...]", help="Live load for frames in kN/m2.  [default: 1.8]")
@click.option("--seismic-live-load", metavar="Q[,Q...]", help="Live load in the seismic weight.  [default: 0.8]")
@click.option("--fc", "Fc", type=float, help="Fc for sections that give none.")
@_choice("--x-bars", ["along-x", "on-x-faces"], "What a column's X bar count counts.  [default: on-x-faces]", False)
@_force
@click.option("--keep-edited", is_flag=True, help="Keep your edits, and bring in the model's other changes.")
@click.option("--workbook", is_flag=True, help="Also write building.xlsx, with the placeholders marked.")
@click.pass_obj
def import_(printer: NotePrinter, model: Path, output: Path, workbook: bool, **options: Any) -> None:
    """Editable files from an ST-Bridge model."""
    from ..stb.importer import import_stb
    from ..stb.output.printed import printed

    for name in ("weights", "finish", "face_finish", "live_load", "seismic_live_load"):
        options[name] = numbers(f"--{name.replace('_', '-')}", options[name]) if options[name] else None
    written = import_stb(model, output, lang=printer.lang, **options)
    if workbook and (output / "building.toml").exists():
        from ..api.convert import convert

        written.append(convert(output / "building.toml", output / "building.xlsx", force=options["force"]))
    printer.notes_file = next((path for path in reversed(written) if path.suffix == ".toml"), None)
    click.echo(printed(output, written, printer.lang))


@main.command()
@click.argument("source", metavar="BUILDING|BOOK.xlsx", type=_PATH)
@click.option("-o", "--output", type=_PATH, required=True, help="The .xlsx file to write, or a workbook's folder.")
@_force
@click.pass_obj
def convert(printer: NotePrinter, source: Path, output: Path, force: bool) -> None:
    """A whole building as one Japanese workbook, and back."""
    from ..api.convert import convert

    printer.say("results", convert(source, output, force=force))


@main.command()
@click.argument("building", metavar="BUILDING|FRAME", type=_PATH)
@click.option("-o", "--output", type=_PATH, required=True, help="The .html file to write.")
@click.pass_obj
def model(printer: NotePrinter, building: Path, output: Path, lang: str) -> None:
    """Plans, elevations, a 3D view and the weights, with no analysis.

    It marks the input's faults.
    """
    from ..api.model import model

    for problem in model(building, output, lang=lang):
        click.echo(printer.words("fault", problem), err=True)
    printer.notes_file = output
    printer.say("results", output)


@main.command()
@click.argument("plan", metavar="STUDY.toml", type=_PATH)
@_folder_output
@click.option("--workers", type=click.IntRange(1, 1024), help="Local processes.  [default: one for each core]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
@_xlsx
@click.pass_obj
def study(printer: NotePrinter, plan: Path, output: Path, **options: Any) -> int:
    """Many pushovers, with values varied."""
    from ..studies.runner import study

    with progress_of(printer.words("analysing"), printer.quiet) as progress:
        table = study(plan, output, progress=progress, **options)
    done, verdicts = table["status"] == "done", table["verdict"]
    missed = table.loc[verdicts.eq("OK"), "message"].dropna().str.split(", ").explode().loc[lambda names: names != ""]
    though = Message(
        " ({count} with a higher Ds for missing: {checks})",
        count=missed.index.nunique(),
        checks=", ".join(missed.unique()),
    )
    printer.echo(
        Message(
            "{count} cases: {ok} are OK{though}, {ng} are NG, {open} are OPEN, {failed} failed. "
            "{reused} were finished earlier.",
            count=len(table),
            ok=table["ok"].sum(),
            though=though if any(missed) else "",
            ng=verdicts.eq("NG").sum(),
            open=verdicts.eq("OPEN").sum(),
            failed=(~done).sum(),
            reused=table.attrs["reused"],
        )
    )
    printer.say("results", output / "results.csv")
    printer.notes_file = output / "notes.txt"
    return 0 if done.any() else 3


@main.command()
@click.argument("folder", metavar="DIR", type=_PATH)
@click.option("--xlsx", "--excel", is_flag=True, help="Give the schedules as an Excel template with Japanese headers.")
@_force
@click.pass_obj
def example(printer: NotePrinter, folder: Path, xlsx: bool, force: bool) -> None:
    """A starter project: a five-storey PC building, its workbook, a blank one, and a ten-storey plane frame."""
    from ..api.example import write_example

    write_example(folder, xlsx, force, printer.lang)
    paths = {"building": folder / "building.toml", "results": folder / "results"}
    printer.echo(Message("Wrote a starter project. Next: pushover-mn run {building} -o {results}", **paths))
