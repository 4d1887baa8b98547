"""The shape of the package that import-linter does not hold."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

import symctrl
from symctrl import tasks
from symctrl.classroom.marking.following import Working
from symctrl.classroom.marking.scheme import scheme_of
from symctrl.classroom.sheets import Entry
from symctrl.derivation.engine import same_value, solve
from symctrl.derivation.explore import explore
from symctrl.derivation.problem import pose
from symctrl.derivation.recipe import FEATURES
from symctrl.derivation.task import named_by
from symctrl.derivation.task import task as declare
from symctrl.notation.kinds import StateMatrix

PACKAGE = Path(symctrl.__file__).parent
RECURSIVE = ("ring", "scalar", "poly", "factoring", "numeric", "functions", "special", "powers", "decide")
MOST_MODULES = 25


@pytest.fixture(scope="module")
def graph():
    return grimp.build_graph(
        "symctrl", include_external_packages=True, exclude_type_checking_imports=True, cache_dir=None
    )


def test_only_the_recursive_modules_of_the_field_import_each_other(graph):
    as_one = {f"symctrl.exact.field.{name}": "the recursive modules" for name in RECURSIVE}
    order = TopologicalSorter()
    for module in graph.modules:
        imported = {as_one.get(other, other) for other in graph.find_modules_directly_imported_by(module)}
        order.add(as_one.get(module, module), *imported - {as_one.get(module)})
    assert len(list(order.static_order())) == len(graph.modules) - len(RECURSIVE) + 1


def test_no_folder_is_crowded():
    counts = {path.parent: len(list(path.parent.glob("*.py"))) for path in PACKAGE.rglob("__init__.py")}
    assert [folder for folder, count in counts.items() if count > MOST_MODULES] == []


@pytest.mark.parametrize("topic", tasks.TOPICS)
def test_a_topic_lists_its_tasks_and_nothing_else(topic):
    modules = {path.stem for path in (PACKAGE / "tasks" / topic).glob("*.py")} - {"__init__"}
    assert modules == {name.replace("-", "_") for name, own in tasks.index().items() if own == topic}
    folder = Path(__file__).parent / "tasks" / topic
    assert [name for name in modules if not (folder / f"test_{name}.py").exists()] == []


@pytest.mark.parametrize("part", ["marking", "generation"])
def test_the_classroom_names_no_task(part, graph):
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (PACKAGE / "classroom" / part).glob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    assert {node.value for node in nodes if isinstance(node, ast.Constant)} & tasks.index().keys() == set()
    for topic in tasks.TOPICS:
        pair = {"importer": f"symctrl.classroom.{part}", "imported": f"symctrl.tasks.{topic}"}
        assert not graph.direct_import_exists(**pair, as_packages=True), pair


def test_flint_and_sympy_stay_at_the_edges(graph):
    assert graph.find_modules_that_directly_import("flint") == {"symctrl.exact.field.backend"}
    inner = ("symctrl.tasks", "symctrl.derivation", "symctrl.classroom", "symctrl.render")
    assert [x for x in graph.find_modules_that_directly_import("sympy") if x.startswith(inner)] == []


@pytest.mark.parametrize("name", tasks.index())
def test_a_declaration_names_only_what_it_has(name):
    task = tasks.load(name)
    known = {*task.keys, *task.results, *task.follows}
    assert [name for name, ways in task.follows.items() if callable(ways)] == [], "rules stand in a tuple"
    assert {x for claim in task.verifiers for x in named_by(claim.function)} <= task.keys.keys()
    rules = [rule for ways in task.follows.values() for rule in ways]
    assert {x for rule in rules for x in named_by(rule)} <= known
    assert {key.polynomial_part for key in task.keys.values()} - {""} <= task.keys.keys()
    assert set(task.form_keys) <= task.parameters.keys()
    assert task.recipe is None or set(task.recipe.features) <= FEATURES.keys()


@pytest.mark.parametrize("name", tasks.index())
def test_the_example_answers_with_declared_keys_and_its_rules_give_our_results(name):
    task = tasks.load(name)
    derivation = solve(pose(task, task.example))
    assert {key for case in derivation.cases for key in case.answer} <= task.keys.keys()
    first = scheme_of(Entry("1"), derivation).cases[0]
    ours = {key: values[0] for key, values in first.found.items() if len(values) == 1} | first.case.answer
    assert [key for key in ours if not key.isidentifier()] == []

    def wrong_rules():
        given = derivation.problem.given()
        working = Working(task, given, ours.get)
        for key in task.follows.keys() & ours.keys():
            unordered = any(trait.unordered for trait in task.traits(key))
            for rule in task.follows[key] if key not in task.keys or task.is_unique(key, first.case.answer) else ():
                values = [working.right(x) for x in named_by(rule)]
                if all(x is not None for x in values) and (value := rule(given, *values)) is not None:
                    yield from [] if same_value(value, ours[key], unordered) else [key]

    assert next(explore(lambda: list(wrong_rules()), first.case.regions)).result == []


def test_a_key_that_the_docstring_does_not_explain_is_named():
    @declare(statement="Find it.", answer={}, example={})
    def unexplained(N: StateMatrix):
        """Nothing."""

    with pytest.raises(TypeError, match="must explain N under Keys"):
        _ = unexplained.parameters
