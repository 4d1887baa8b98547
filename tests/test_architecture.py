"""The shape of the package that import-linter does not hold."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

import symctrl
from symctrl import tasks
from symctrl.derivation.recipe import FEATURES
from symctrl.derivation.task import named_by

PACKAGE = Path(symctrl.__file__).parent
RECURSIVE = ("ring", "scalar", "poly", "factoring", "numeric", "functions", "special", "powers", "decide")
MOST_MODULES = 25


def test_only_the_recursive_modules_of_the_field_import_each_other():
    graph = grimp.build_graph("symctrl", exclude_type_checking_imports=True, cache_dir=None)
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
def test_the_classroom_names_no_task(part):
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (PACKAGE / "classroom" / part).glob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    assert {node.value for node in nodes if isinstance(node, ast.Constant)} & tasks.index().keys() == set()
    topics = tuple(f"symctrl.tasks.{topic}" for topic in tasks.TOPICS)
    assert [x.module for x in nodes if isinstance(x, ast.ImportFrom) and x.module.startswith(topics)] == []


@pytest.mark.parametrize("name", tasks.index())
def test_a_declaration_names_only_what_it_has(name):
    task = tasks.load(name)
    known = {*task.keys, *task.results, *task.follows}
    rules = [rule for ways in task.follows.values() for rule in ways]
    assert {x for rule in rules for x in named_by(rule)} <= known
    assert {key.polynomial_part for key in task.keys.values()} - {""} <= task.keys.keys()
    assert set(task.form_keys) <= task.parameters.keys()
    assert task.recipe is None or set(task.recipe.features) <= FEATURES.keys()
