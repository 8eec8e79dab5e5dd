"""Which tests to try on a mutant, and in what order."""

import ast
import random
from collections import Counter, defaultdict
from pathlib import PurePath

_DEFINITIONS = ast.FunctionDef | ast.ClassDef


def _span(statement):
    """The lines that run with a statement. A signature or a decorator belongs to the whole body."""
    first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", ())])
    if hasattr(statement, "body") and not isinstance(statement, _DEFINITIONS):
        return range(first, max(first + 1, statement.body[0].lineno))
    return range(first, statement.end_lineno + 1)


def _around(tree, line):
    """The statements that hold a line, outermost first."""
    statements = (node for node in ast.walk(tree) if isinstance(node, ast.stmt))
    return [node for node in statements if _span(node).start <= line <= node.end_lineno]


def _defined(around):
    """The name of the function, or else the names of the constants, that these statements make."""
    for node in around:
        if isinstance(node, ast.FunctionDef):
            return {node.name}
    names = (node for node in ast.walk(around[-1]) if isinstance(node, ast.Name))
    classes = {node.name for node in around if isinstance(node, ast.ClassDef)}
    return {node.id for node in names if isinstance(node.ctx, ast.Store)} | classes


class Chooser:
    """`tests` gives each passing test's ``seconds``, and the ``lines`` that it ran in each file."""

    def __init__(self, sources, tests, test_sources):
        self.tests, self.test_sources = tests, test_sources
        self.trees = {path: ast.parse(text) for path, text in sources.items()}
        self.covering, self.uses = defaultdict(set), defaultdict(set)
        self.imports = defaultdict(set)
        for name, test in tests.items():
            for path, lines in test["lines"].items():
                for line in lines:
                    self.covering[path, line].add(name)
        for path, tree in self.trees.items():
            for node in ast.walk(tree):
                if isinstance(node, ast.alias):
                    self.imports[path].add(node.name)
                elif isinstance(getattr(node, "ctx", None), ast.Load):
                    name = getattr(node, "id", None) or getattr(node, "attr", None)
                    self.uses[name].add((path, node.lineno, isinstance(node, ast.Attribute)))

    def _reaching(self, path, line, seen):
        """The tests that run a line.

        Coverage sees no line of a kernel or a constant, and only the first call of a cached
        function. For those, take the tests that reach the places where it is named.
        """
        around = _around(self.trees[path], line)
        found = set().union(*(self.covering.get((path, n), ()) for n in _span(around[-1])))
        decorators = [d for node in around for d in getattr(node, "decorator_list", ())]
        if found and not any("cache" in ast.unparse(d) for d in decorators):
            return found
        for name in _defined(around):
            if (path, name) not in seen:
                seen.add((path, name))
                for user, place, is_attribute in self.uses[name]:
                    if is_attribute or user == path or name in self.imports[user]:
                        found |= self._reaching(user, place, seen)
        return found

    def _quickest_first(self, names, words):
        """Prefer narrow tests, and files named for the module. Try each function before repeats."""
        names, earlier, costs = sorted(names), Counter(), {}
        random.Random(0).shuffle(names)
        for name in names:
            test, function = self.tests[name], name.partition("[")[0]
            earlier[function] += 1
            breadth = 10 + sum(map(len, test["lines"].values()))
            apt = any(word in name.partition("::")[0] for word in words)
            cost = (0.05 + test["seconds"]) * earlier[function] * breadth**0.25
            costs[name] = cost / (4 if apt else 1)
        return sorted(names, key=costs.get)

    def tests_for(self, mutant, seconds):
        """As many of the likeliest tests as take so many seconds on the unchanged code."""
        module = PurePath(mutant.path)
        words = [word.strip("_")[:6] for word in (module.stem, module.parent.name)]
        near = self._reaching(mutant.path, mutant.line, set())
        # A fixture or a subprocess can run the line out of coverage's sight.
        naming = {path for path, text in self.test_sources.items() if module.stem in text}
        far = {
            name
            for name, test in self.tests.items()
            if mutant.path in test["lines"] or name.partition("::")[0] in naming
        }
        chosen = []
        for names, share in ((near, 1), (far - near, 0.5)):
            for name in self._quickest_first(names, words):
                if (cost := self.tests[name]["seconds"]) <= share * seconds or not chosen:
                    chosen.append(name)
                    seconds -= cost
                    if share < 1 and len(chosen) > len(near) + 200:
                        break
        return chosen
