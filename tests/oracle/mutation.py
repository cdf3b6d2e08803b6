"""Every mutant of a function's source that one small edit makes."""

import ast
import copy

SWAPS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
}
CAPS = (2, 4, 7, 10, 16)
FUEL = 3000  # turns of a `while` loop, after which a mutant is taken to hang


def replacements(node, names):
    """Other operators, constants and names; a statement dropped; and a size capped."""
    match node:
        case ast.BinOp() | ast.AugAssign():
            for operator in SWAPS.get(type(node.op), ()):
                yield changed(node, op=operator())
        case ast.Compare(ops=[sign]):
            yield from (changed(node, ops=[other()]) for other in SWAPS.get(type(sign), ()))
        case ast.Constant(value=int() | float() as value):
            yield from (ast.Constant(other) for other in {value + 1, value - 1, 0} - {value})
        case ast.Name(id="max" | "min" as name):
            yield changed(node, id={"max": "min", "min": "max"}[name])
        case ast.Name(id=name, ctx=ast.Load()) if name in names:
            yield from (changed(node, id=other) for other in sorted(names - {name}))
        case ast.IfExp():
            yield from (node.body, node.orelse)
    if isinstance(node, ast.Assign | ast.AugAssign | ast.Expr | ast.If):
        yield ast.Pass()
    is_a_size = isinstance(node, ast.Call) and ast.unparse(node.func) == "len"
    is_read = isinstance(node, ast.Name | ast.Subscript) and isinstance(node.ctx, ast.Load)
    if is_a_size or (is_read and ast.unparse(node).partition("[")[0] in names):
        for cap in CAPS:
            yield ast.parse(f"min({ast.unparse(node)}, {cap})", mode="eval").body


def changed(node, **fields):
    new = copy.copy(node)
    vars(new).update(fields)
    return new


def mutants(source):
    """Each as its text, and as a function."""
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    names = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    names |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    texts = {}
    for node in nodes:
        for new in replacements(node, names):
            texts[ast.unparse(with_node(tree, node, new))] = None
    return [(text, function_of(text)) for text in texts]


def with_node(tree, old, new):
    if tree is old:
        return new
    if isinstance(tree, list):
        return [with_node(item, old, new) for item in tree]
    if not isinstance(tree, ast.AST):
        return tree
    return changed(tree, **{key: with_node(item, old, new) for key, item in ast.iter_fields(tree)})


def function_of(text):
    """The function `solve`. Its `while True` runs out of fuel, and does not hang."""
    names = {}
    exec(text.replace("while True:", f"for _ in range({FUEL}):"), names)
    return names["solve"]
