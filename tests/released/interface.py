"""Describes what the importable code offers to other programs. It runs on the release and on today's code."""

import argparse
import ast
import inspect
import re
import subprocess
import sys
from hashlib import sha256
from importlib import import_module
from pathlib import Path

from django.core.management import get_commands, load_command_class
from django.urls import URLResolver, get_resolver
from drf_spectacular.settings import spectacular_settings

import portal
from portal.celery import app
from portal.stack import cli
from tests.support.demo import clean_environment

ROOT = Path(portal.__file__).parents[1]
PACKAGES = ("accounts", "trading", "portal")


def schema():
    """The OpenAPI schema's operations and components, without their prose."""
    whole = _without_prose(spectacular_settings.DEFAULT_GENERATOR_CLASS().get_schema(public=True))
    operations = {
        f"{method.upper()} {path}": operation
        for path, methods in whole["paths"].items()
        for method, operation in methods.items()
    }
    return {"operations": operations, "components": whole["components"]["schemas"]}


def _without_prose(node):
    if isinstance(node, dict):
        prose = ("description", "summary", "title")
        return {
            key: _without_prose(value)
            for key, value in node.items()
            if not (key in prose and isinstance(value, str)) and key != "tags"
        }
    return [_without_prose(each) for each in node] if isinstance(node, list | tuple) else node


def urls(resolver=None, prefix="/"):
    """Every URL pattern, with the types of its parameters but not their names."""
    found = set()
    for entry in (resolver or get_resolver()).url_patterns:
        pattern = prefix + re.sub(r"<(\w+):\w+>", r"<\1>", str(entry.pattern))
        if isinstance(entry, URLResolver):
            found.update(urls(entry, pattern))
        elif "(?P" not in pattern:  # Django's own regular expressions list the installed apps.
            found.add(pattern)
    return sorted(found)


def commands():
    """Each command's flags and arguments, and of those the required ones."""
    (subcommands,) = (each for each in cli._parser()._actions if isinstance(each, argparse._SubParsersAction))
    parsers = {f"portal {name}": parser for name, parser in subcommands.choices.items()}
    for name, package in get_commands().items():
        if package.startswith(PACKAGES):
            parsers[f"portal manage {name}"] = parser = argparse.ArgumentParser()
            load_command_class(package, name).add_arguments(parser)
    found = {name: _arguments(parser) for name, parser in parsers.items()}
    targets = re.search(r"^\.PHONY:(.*)", (ROOT / "Makefile").read_text(), re.MULTILINE)[1].split()
    return found | {f"make {target}": {"takes": [], "requires": []} for target in targets}


def _arguments(parser):
    takes, requires = [], []
    for action in parser._actions:
        names = action.option_strings or [action.dest]
        takes += [*names, *(f"{names[0]}={choice}" for choice in action.choices or ())]
        requires += names if action.required else []
    return {"takes": takes, "requires": requires}


def settings():
    """The environment variables that the settings read."""
    source = "".join(path.read_text() for path in (ROOT / "portal/settings").glob("*.py"))
    return sorted(set(re.findall(r'env\.\w+\(\s*"(\w+)"', source)))


def tasks():
    app.loader.import_default_modules()
    return {name: task.run for name, task in sorted(app.tasks.items()) if name.startswith(PACKAGES)}


def migrations():
    paths = sorted(path for package in PACKAGES for path in (ROOT / package).glob("**/migrations/0*.py"))
    return {str(path.relative_to(ROOT)): sha256(path.read_bytes()).hexdigest()[:16] for path in paths}


def modules():
    """Module name to source file, for `accounts` and `trading`."""
    paths = sorted(path for package in ("accounts", "trading") for path in (ROOT / package).rglob("*.py"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
        if "migrations" not in path.parts
    }


def public_names():
    """By module, what it defines or, as a package, gathers from its own modules."""
    return {module: list(_defined(ast.parse(path.read_text()), module)) for module, path in modules().items()}


def _defined(scope, module):
    """Each public name that a module or a class body defines, with the statement that does."""
    found = {}
    for node in scope.body:
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) | ast.ClassDef(name=name):
                found[name] = node
            case ast.Assign(targets=[target, *_]) | ast.AnnAssign(target=target):
                names = target.elts if isinstance(target, ast.Tuple) else [target]
                found |= {each.id: node for each in names if isinstance(each, ast.Name)}
            case ast.ImportFrom(module=str(source)) if source.startswith(f"{module}."):
                found |= {each.asname or each.name: node for each in node.names}
    return {name: node for name, node in found.items() if not name.startswith("_")}


def members(module):
    """The module's functions, classes and their members: the parameters of each, or None if it has none."""
    loaded, found = import_module(module), {}
    for name, node in _defined(ast.parse(modules()[module].read_text()), module).items():
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            found[name] = parameters(getattr(loaded, name))
        elif isinstance(node, ast.ClassDef):
            kind = getattr(loaded, name)
            found[name] = parameters(kind) if type(kind) is type else None  # Not a model or an enum.
            for member in _defined(node, module):
                value = getattr(kind, member, None)
                is_method = inspect.isfunction(value) or inspect.ismethod(value)
                if member != "Meta":
                    found[f"{name}.{member}"] = parameters(value) if is_method else None
    return found


def parameters(function):
    """Such as "account, lots=, *, by", in which `=` marks what may be left out."""
    try:
        given = inspect.signature(function).parameters.values()
    except ValueError:  # A class with a built-in constructor.
        return None
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else ...)
        for each in given
    ]
    return str(inspect.Signature(bare))[1:-1].replace("Ellipsis", "")


def importable_without_django(names):
    """Those modules whose names all import in a process that has not set Django up."""
    script = f"""
for module, names in {names!r}.items():
    try:
        exec(f"from {{module}} import {{', '.join(names) or '__name__'}}", {{}})
    except Exception:
        continue
    print(module)
"""
    done = subprocess.check_output(
        [sys.executable], input=script, text=True, cwd=ROOT, env=clean_environment()
    )
    return done.split()
