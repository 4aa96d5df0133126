"""Reading YAML as people and their editors save it, and writing it so that it reads back the same."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

import yaml

from h2lib.base.encoding import certain_text
from h2lib.base.errors import InputError

MAX_BYTES = 250_000
MAX_VALUES = 100_000  # Once every alias is written out.
MAX_DEPTH = 30

_TAG = "tag:yaml.org,2002:"
# YAML 1.2's types, and dates. YAML 1.1 reads 07:00 as 420, 010 as 8, NO as false, and 1e3 as text. A number with a
# leading zero stays text, which suits a code; a field that wants a number, or yes or no, converts it.
_PLAIN_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]{0,99}|[1-9][0-9]{0,2}(_[0-9]{3}){1,9})",
    "float": r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+|\.(inf|Inf|INF|nan|NaN|NAN))",
    "timestamp": r"[0-9]{4}-[0-9]{2}-[0-9]{2}",
    "merge": r"<<",
}
# Under these keys, 2E5 and 1.10 are words, and must keep their spelling.
_TEXT_KEYS = {"name", "column", "sheet", "file", "source", "where"}
_LOOKS_LIKE = {_TAG + kind for kind in ("int", "float", "timestamp")}
# What editors and web pages do to YAML. Text in quotes is matched too, so that nothing within it is repaired.
_TYPED = re.compile(
    r"""(?P<key>\bfile["']?[ \t]*:[ \t\xa0]*|\A)"(?P<path>[^"\n\\]*\\[^"\n]*)"(?=[ \t]*(\#|,|\}|$))
    | (?<![^\s\[{,])(?P<quoted>'([^'\n]|'')*'|"([^"\\\n]|\\.)*")
    | (?<=:[ \t\xa0])[“„](?P<curly>[^“”"\n]*)[”“](?=[ \t]*(\#|\}|$|,[ ]*([\w.]+:|$)))
    | ^[ \xa0]+ | (?<=:)[\xa0\t]+ | (?P<ending>(?<![ \t])[ \t]+(?=\#|$))""",
    re.MULTILINE | re.VERBOSE,
)
_ESCAPED_TEXT = re.compile(r"([^\\]|\\\\|\\/|\\u[0-9a-fA-F]{4}|\\U00[0-9A-F]{6}|\\x[89A-F][0-9A-F])*")
_SAVED_BEFORE_FORMAT_3 = re.compile(r"format: [12]\nname: .*\ncurrency: [A-Z]{3}\nsupply: ", re.DOTALL)
_NEEDS_NO_QUOTES = re.compile(r"([^\W\d]|\.\./)([\w./()-]| (?! |\Z))*")


def read_yaml(path: Path) -> Any:
    """The value that a YAML file holds."""
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if len(content) > MAX_BYTES:
        raise _too_large(path.name)
    return parse_yaml(certain_text(content, path.name), path.name)


def parse_yaml(text: str, origin: str) -> Any:
    """The value that `text` holds. `origin` names it in an error.

    >>> parse_yaml("{opens: 07:00, zone: NO, power: 1e3}", "example")
    {'opens': '07:00', 'zone': 'NO', 'power': 1000.0}
    """
    if len(text) > MAX_BYTES:
        raise _too_large(origin)
    typed = re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    text = _TYPED.sub(_repaired, typed)
    try:
        return yaml.load(typed if text != typed and _is_as_saved(typed) else text, _Loader)
    except yaml.MarkedYAMLError as error:
        with suppress(yaml.YAMLError):  # The repairs may be what broke it.
            return yaml.load(typed, _Loader)
        raise InputError(_explain(error, text, origin)) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"{origin}, line {line}: a control character. Remove it, or save as UTF-8 text.") from None


def yaml_text(value: Any, *, on_one_line: bool = False) -> str:
    """YAML that `parse_yaml` leaves unrepaired, and that means the same in versions 1.1 and 1.2.

    >>> yaml_text(["Hill farm", "2E5", "NO", "“Riverside”, phase 2"], on_one_line=True)
    "[Hill farm, '2E5', 'NO', '“Riverside”, phase 2']\\n"
    """
    return yaml.dump(
        value, Dumper=_Dumper, default_flow_style=on_one_line, sort_keys=False, allow_unicode=True, width=10**9
    )


def require_readable(text: str) -> str:
    """The text of a file that is about to be saved, unless it could not be opened again."""
    if len(text.encode()) > MAX_BYTES:
        raise _too_large("Nothing was saved, as this")
    return text


class _Dumper(yaml.SafeDumper):
    # Not \t or \n, which the reader would take for part of a Windows path.
    ESCAPE_REPLACEMENTS: ClassVar[dict[str, str]] = {  # type: ignore[misc]
        chr(code): f"u{code:04X}" for code in range(128)
    } | {"\\": "\\"}

    def represent_text(self, text: str) -> yaml.ScalarNode:
        style = None if _NEEDS_NO_QUOTES.fullmatch(text) else "'" if text.isprintable() else '"'
        return self.represent_scalar(_TAG + "str", text, style)


_Dumper.add_representer(str, _Dumper.represent_text)


def _repaired(match: re.Match[str]) -> str:
    if path := match["path"]:
        # In double quotes a backslash starts an escape, so "C:\temp\new.csv" would hold a tab and a line break.
        is_path = match["key"] or re.search(r"^[A-Za-z]:\\|\.\w{2,4}$", path)
        if is_path and not _ESCAPED_TEXT.fullmatch(path):
            return re.sub(r"\s", " ", match["key"]) + "'" + path.replace("'", "''") + "'"
        return match[0]
    if match["curly"] is not None:
        return "'" + match["curly"].replace("'", "''") + "'"
    return match["quoted"] or " " * (1 if match["ending"] else len(match[0]))


def _is_as_saved(text: str) -> bool:
    """Formats 1 and 2 were written with as few quotes as YAML allows, so only their layout tells them from typing."""
    with suppress(yaml.YAMLError):
        if _SAVED_BEFORE_FORMAT_3.match(text):
            data = {key: value for key, value in yaml.load(text, _Loader).items() if key != "assumptions"}
            return text.startswith(yaml.safe_dump(data, sort_keys=False, allow_unicode=True))
    return False


class _Refusal(yaml.MarkedYAMLError):
    """Valid YAML that we do not accept. Its problem includes the remedy."""


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        None: [(_TAG + kind, re.compile(f"({pattern})$")) for kind, pattern in _PLAIN_SCALARS.items()]
    }

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._extents: dict[int, tuple[int, int]] = {}  # The size and depth of each node, with aliases written out.

    def fetch_flow_collection_start(self, token: Any) -> None:
        if self.flow_level > MAX_DEPTH:  # The scanner runs ahead of compose_node, in quadratic time.
            raise _too_deep(self.get_mark())
        super().fetch_flow_collection_start(token)

    def compose_node(self, parent: Any, index: Any) -> Any:
        mark, is_alias = self.peek_event().start_mark, self.check_event(yaml.AliasEvent)
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise _too_deep(mark)
        node: Any = super().compose_node(parent, index)
        self._depth -= 1
        if not is_alias:
            self._measure(node)
            _refuse_repeated_keys(node)
            if isinstance(index, yaml.ScalarNode) and index.value in _TEXT_KEYS:
                _keep_as_text([node, *(_children(node) if index.value == "where" else ())])
        elif id(node) not in self._extents:
            raise _Refusal(problem="an alias (*) refers to its own section. Write the values out.", problem_mark=mark)
        return node

    def _measure(self, node: yaml.Node) -> None:
        extents = [self._extents[id(child)] for child in _children(node)]
        size, depth = 1 + sum(size for size, _ in extents), 1 + max((depth for _, depth in extents), default=0)
        size += len(node.value) // 100 if isinstance(node, yaml.ScalarNode) else 0
        if size > MAX_VALUES:
            problem = f"this expands to more than the limit of {MAX_VALUES:,} values. Use fewer aliases (*)."
            raise _Refusal(problem=problem, problem_mark=node.start_mark)
        if depth > MAX_DEPTH:
            raise _too_deep(node.start_mark)
        self._extents[id(node)] = size, depth

    def construct_object(self, node: Any, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (ValueError, LookupError, AttributeError) as error:
            kind = "date" if node.tag == _TAG + "timestamp" else "value of its type"
            problem = f"{str(node.value)[:40]!r} is not a valid {kind}. Correct it."
            raise _Refusal(problem=problem, problem_mark=node.start_mark) from error


def _children(node: yaml.Node) -> Iterator[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        yield from (part for pair in node.value for part in pair)
    elif isinstance(node, yaml.SequenceNode):
        yield from node.value


def _keep_as_text(nodes: list[yaml.Node]) -> None:
    for node in nodes:
        if node.tag in _LOOKS_LIKE:
            node.tag = _TAG + "str"


def _refuse_repeated_keys(node: yaml.Node) -> None:
    lines: dict[str, int] = {}
    for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
        if not isinstance(key, yaml.ScalarNode):
            raise _Refusal(problem="a key must be a name. Check the brackets.", problem_mark=key.start_mark)
        if key.value in lines:
            problem = f"the key '{key.value}' is repeated from line {lines[key.value]}. Keep one, or merge the two."
            raise _Refusal(problem=problem, problem_mark=key.start_mark)
        lines[key.value] = key.start_mark.line + 1


def _too_deep(mark: Any) -> _Refusal:
    return _Refusal(problem=f"nested more than {MAX_DEPTH} deep. Check the brackets and indents.", problem_mark=mark)


def _too_large(origin: str) -> InputError:
    return InputError(
        f"{origin} is larger than the limit of {MAX_BYTES // 1000} kB for a scenario. Keep a long series in a CSV file "
        "and name it with `file:`."
    )


def _explain(error: yaml.MarkedYAMLError, text: str, origin: str) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    place = f"{origin}, line {line + 1}"
    if isinstance(error, _Refusal):
        return f"{place}: {error.problem}"
    problem = str(error.problem)
    began = error.context_mark.line if error.context_mark else line
    context = f" ({error.context} from line {began + 1})" if began != line else ""
    if "\t" in text.split("\n")[line]:
        remedy = "Indent with spaces, not tabs."
    elif "escape" in problem or "hexadecimal" in problem:
        remedy = "Put text that has a backslash in single quotes."
    elif "constructor" in problem:
        problem, remedy = "a tag (!) is not allowed", "Remove it, or put the text in quotes."
    else:
        remedy = "Check the indents, brackets and quotes, put a space after each colon, and quote text that holds ': '."
    return f"{place}: not valid YAML: {problem}{context}. {remedy}"
