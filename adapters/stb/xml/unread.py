"""Name whatever the file says and the import never read, unless it is known to be harmless.

So an attribute of a later version, or one that we overlooked, leaves the verdict open and is never dropped in silence.
Patterns are of plain names: lower case, without underscores, and without the "stb" of a tag.
"""

import re
from collections.abc import Iterator

from pushover_mn.notes import Note, note

from .document import CONTENT, Node

# Values that say "there is none", or "as usual".
_NEUTRAL = re.compile(r"|[-+]?0*\.?0*|[-+]?[0-9.]+E-[1-9][0-9]|FALSE|NONE|NORMAL|FIX", re.IGNORECASE)

# Elements that, with all inside them, bear on neither strength, stiffness nor weight above the foundations.
_HARMLESS_ELEMENTS = (
    "axes|drawingaxes|fromifc|exportpolicy|exportnotice|extensions",  # drawing and bookkeeping
    "joints|jointarrangements|connection.*|weld.*|standardplatethicknesslist|penetration.*",  # steelwork details
    "secsteel",  # a catalogue, of which only the shapes that members name matter
    "reinforcementstrengthlist(pile)?|applyconditionslist|additionalinformation",  # defaults, read where needed
    "secbarwallrcopen|secopenwall|bararrangementopen|secopenrc",  # trimming bars
    "calwindcondition|calloadcases|calseismicconditiongroups",
)

# Harmless attributes, as "tag.attribute=VALUE".
_HARMLESS_ATTRIBUTES = (
    r".*\.(id|guid|globalid|name|levelname|posname|description|comment|floor|order|pos|code|loadcase)=.*",
    r"ridge\..*|common\.(project.*|app.*|convert.*|globaloffset.|globalrotation)=.*",
    r"node\.(kind|idmember)=.*|story\.iddependence=.*",
    r".*\.(kindcolumn|kindbeam|kindwall|kindlayout|kindslab|iscanti|isfoundation|isonsite)=.*",  # geometry decides
    r".*\.((kind)?joint.*|seam|steelcutback.*|compositebeam|coverplate)=.*",  # splices
    r".*\.((d|n|count|pitch|strength)(reinforcement)?(barspacing.?|web|catchbar)|barstartangle)=.*",  # ties, side bars
    r".*\.(d|strength)(reinforcement)?(axial|2ndmain)=.*",  # core bars and a second size matter by their count
    r".*\.(isspiral|hooptype)=.*",  # taken as ordinary hoops
    r".*beam.*\.(depthcover(left|right)|centerside|nleft|nright)=.*",  # places across a beam's width
    r"girder\.((kind|type)?haunch.*)=.*|girderconcreteswitch\..*",  # a section whose size varies is itself reported
    r"column\.(barswitchheight|steelswitch.*)=.*",  # and so is a column whose ends differ
    r".*wall.*\.(depthcover.*|outerbardirection|typeoutside|typestraight|ispress|typepress|pos2|length[12].*)=.*",
    r"slab\.(angle.*|typehaunch|strengthconcrete)=.*|open\.idsection=.*",
    r"secsteelfigurecolumn.*\.(basetype=EMBEDDED|lengthembedded=.*)|seccolumn.*\.basetype=EMBEDDED",
    r"calseismicdirection\.(baseshearcoefficient1|idloadcase|idseismiccondition)=.*",
    r"calliveload\.liveload(slab|beam)=.*|cal.*load\.(coordinateload|directionload|isaddnode)=.*",
    r"calgirdercondition\.(start|end)(spring)?z=.*",  # bending in plan, which a rigid floor prevents
)

# What another program would use where this one has a rule of its own: it stands beside the verdict.
_MINOR = (
    r".*\.(lengthbar|barlength)(start|end)=.*|girder(bar|steel)switch\..*",  # where bars are cut off
    r"cal.*(rigidzone|criticalposition|nodepanel|snow|finishs|finishvalue).*",
    r"calseismicdirection\..*|sec(barwallrc|wall)edge.*|.*panelzone.*|export(warning|error)\..*",
)

_is_harmless_element = re.compile(f"stb({'|'.join(_HARMLESS_ELEMENTS)})").fullmatch
_is_harmless = re.compile("|".join(_HARMLESS_ATTRIBUTES), re.DOTALL).fullmatch
_is_minor = re.compile("|".join(_MINOR), re.DOTALL).fullmatch
_MOST_OWNERS = 4


def unread_notes(root: Node) -> list[Note]:
    """A note for each kind of unread element, naming its attributes and their members. Call this last."""
    attributes: dict[tuple[str, str], dict[str, None]] = {}
    owners: dict[tuple[str, str], dict[str, None]] = {}
    spelling, notes = root.record.spelling, []
    for each in root.find_all("anamodel"):  # another program's analysis model, which repeats the members
        notes.append(note("stb_unread_minor", "StbAnaModel"))
        each.dismiss()
    for node, owner in _elements_that_matter(root):
        for name, value in node.element.attrib.items():
            entry = f"{node.tag[3:] if node.tag.startswith('stb') else node.tag}.{name}={value.strip().upper()}"
            if (node.element, name) in root.record.read or _NEUTRAL.fullmatch(value.strip()) or _is_harmless(entry):
                continue
            kind = ("stb_unread_minor" if _is_minor(entry) else "stb_unread", spelling[node.tag])
            attributes.setdefault(kind, {})["" if name == CONTENT else spelling[name]] = None
            owners.setdefault(kind, {})[owner] = None
    for (key, tag), names in attributes.items():
        notes.append(note(key, _subject(tag, list(names), list(owners[key, tag]))))
    return notes


def _elements_that_matter(root: Node) -> Iterator[tuple[Node, str]]:
    """The elements, each with the name of the member or section that it belongs to."""
    waiting = [(root, "")]
    while waiting:
        node, owner = waiting.pop()
        if node.element not in root.record.dismissed and not _is_harmless_element(node.tag):
            owner = node.peek("name") or owner
            yield node, owner
            waiting += [(child, owner) for child in reversed(list(node))]


def _subject(tag: str, attributes: list[str], owners: list[str]) -> str:
    subject = " ".join(filter(None, [tag, "/".join(filter(None, attributes))]))
    named = list(filter(None, owners))
    if len(named) > _MOST_OWNERS:
        named[_MOST_OWNERS:] = ["…"]
    return f"{subject} ({' '.join(named)})" if named else subject
