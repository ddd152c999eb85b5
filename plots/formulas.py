"""Formulas in a job's sizes, as docs/sweeps.md describes them. Python parses them, and never runs them."""
import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass, field

Sizes = Callable[[str], float]

TOKEN = re.compile(r"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|[A-Za-z_]\w*|[-+*/^(),])", re.ASCII)
MOST_TOKENS = 400


class FormulaError(Exception):
    """A formula cannot be read, or has no value."""


def log(value: float) -> float:
    return math.log2(max(value, 2))


def binomial(top: float, bottom: float) -> float:
    top, bottom = round(top), round(bottom)
    if not 0 <= bottom <= top:
        return 0
    # The result is then at least 2^1024, and could take for ever.
    if min(bottom, top - bottom) > 1024:
        raise OverflowError
    return math.comb(top, bottom)


OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: math.pow}
# With the number of arguments; 0 is two or more.
FUNCTIONS: dict[str, tuple[Callable[..., float], int]] = {
    "log": (log, 1), "sqrt": (math.sqrt, 1), "floor": (math.floor, 1), "ceil": (math.ceil, 1),
    "min": (min, 0), "max": (max, 0), "binomial": (binomial, 2)}


def value_of(node: ast.expr, sizes: Sizes, logarithm: Callable[[float], float]) -> float:
    def of(part: ast.expr) -> float:
        return value_of(part, sizes, logarithm)

    if isinstance(node, ast.Name):
        # It may be an integer beyond the floats, which still has a logarithm.
        return sizes(node.id)
    if isinstance(node, ast.Constant):
        value = node.value
    elif isinstance(node, ast.UnaryOp):
        value = -of(node.operand) if isinstance(node.op, ast.USub) else of(node.operand)
    elif isinstance(node, ast.BinOp):
        value = OPERATORS[type(node.op)](of(node.left), of(node.right))
    else:
        assert isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
        arguments = list(map(of, node.args))
        value = logarithm(*arguments) if node.func.id == "log" else FUNCTIONS[node.func.id][0](*arguments)
    if not math.isfinite(value):
        raise OverflowError
    return float(value)


@dataclass(frozen=True)
class Formula:
    text: str
    names: frozenset[str]
    tree: ast.expr = field(compare=False, repr=False)

    def __call__(self, sizes: Sizes, logarithm: Callable[[float], float] = log) -> float:
        try:
            return float(value_of(self.tree, sizes, logarithm))
        except ZeroDivisionError as error:
            raise FormulaError("it divides by zero") from error
        except OverflowError as error:
            raise FormulaError("it is too large") from error
        except ValueError as error:
            raise FormulaError("it is not a real number") from error

    def with_logarithms_of(self, fixed: Sizes, sizes: Sizes) -> float:
        """Its value if each logarithm stays what it is at the fixed sizes."""
        held: list[float] = []

        def record(value: float) -> float:
            held.append(log(value))
            return held[-1]

        self(fixed, record)
        return self(sizes, lambda _: held.pop(0))


def as_python(text: str) -> str:
    tokens, position = [], 0
    while text[position:].strip():
        token = TOKEN.match(text, position)
        if token is None:
            raise FormulaError(f"'{text[position:].strip()[0]}' has no meaning in a formula")
        if token["number"] and math.isinf(float(token["number"])):
            raise FormulaError(f"{token['number']} is too large")
        tokens.append(repr(float(token["number"])) if token["number"] else token[0].strip().replace("^", "**"))
        position = token.end()
    if len(tokens) > MOST_TOKENS:
        raise FormulaError(f"it has more than {MOST_TOKENS} parts")
    if (",", ")") in zip(tokens, tokens[1:]):
        raise FormulaError("nothing follows a comma")
    return " ".join(tokens)


def names_in(node: ast.expr) -> set[str]:
    """Refuses whatever Python has and formulas have not."""
    if isinstance(node, ast.Name):
        return {node.id}
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return set()
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.USub, ast.UAdd)):
        return names_in(node.operand)
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        return names_in(node.left) | names_in(node.right)
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and not node.keywords:
        if node.func.id not in FUNCTIONS:
            raise FormulaError(f"there is no function '{node.func.id}'; there are {', '.join(FUNCTIONS)}")
        wanted = FUNCTIONS[node.func.id][1]
        if len(node.args) != wanted if wanted else len(node.args) < 2:
            raise FormulaError(f"{node.func.id} takes {('two or more arguments', 'one argument', 'two')[wanted]}")
        return {name for argument in node.args for name in names_in(argument)}
    raise SyntaxError


def parse_formula(text: str, sizes: Collection[str]) -> Formula:
    try:
        # Python warns of a number that is called, as in "2 (d)".
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(as_python(text), mode="eval").body
        names = names_in(tree)
    except (SyntaxError, MemoryError) as error:
        raise FormulaError("an operator, an operand or a bracket is missing or out of place") from error
    if unknown := sorted(names - set(sizes)):
        raise FormulaError(f"there is no size '{unknown[0]}'; there are {', '.join(sizes)}")
    return Formula(" ".join(text.split()), frozenset(names), tree)
