"""Describes the public interface as plain data, and says how one description breaks another."""

import argparse
import dataclasses
import inspect
from unittest import mock

import flowlib
from tests.promises.released import in_this_process
from tests.support.keys import ROOT

POSITIONAL = ("positional_only", "positional_or_keyword")
PROTOCOLS = ("__contains__", "__getitem__", "__iter__", "__len__")


def parameters(function):
    return [
        {"name": p.name, "kind": p.kind.name.lower()}
        | ({} if p.default is p.empty else {"default": _plain(p.default)})
        for p in inspect.signature(function).parameters.values()
    ]


def _plain(value):
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value if isinstance(value, str | int | float | None) else repr(value)


def describe(thing):
    """A function, a class, an instance, or a group of calls such as `flowlib.quiz`."""
    if inspect.isroutine(thing):
        return {"parameters": parameters(thing)}
    if isinstance(thing, type) and issubclass(thing, Warning):
        return {"bases": [base.__name__ for base in thing.__mro__ if base.__module__ == "builtins"]}
    kind = thing if isinstance(thing, type) else type(thing)
    described = {"parameters": parameters(thing)} if thing is kind else {}
    fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
    names = [*fields, *getattr(thing, "__all__", dir(thing))]
    described["members"] = {name: _member(thing, name) for name in sorted(names) if name[0] != "_"}
    described["protocols"] = [name for name in PROTOCOLS if hasattr(kind, name)]
    if fields:
        described["fields"] = fields
    if issubclass(kind, tuple):
        described["unpacks_to"] = list(kind._fields)
    return described


def _member(owner, name):
    """An attribute, a field and a property are alike to a caller."""
    member = getattr(owner, name, None)
    stored = not inspect.ismodule(owner) and name in getattr(owner, "__dataclass_fields__", ())
    if stored or not (inspect.isfunction(member) or inspect.ismethod(member)):
        return {}
    taken = parameters(member)
    return {"parameters": taken[1:] if taken and taken[0]["name"] == "self" else taken}


def results():
    """What the calls return, by where it comes from: these classes have no public name."""
    notch = flowlib.VNotch(90, cd=0.59)
    runs = flowlib.simulate_collection(notch, [0.05, 0.08, 0.11, 0.14, 0.17])
    fit = flowlib.fit_cd(notch, runs.head, runs.volume / runs.time)
    law = flowlib.fit_power_law(runs.head, runs.volume / runs.time)
    budget = flowlib.uncertainty_budget(notch, {"head": 0.1}, {"head": 0.001})
    pair = flowlib.simulate_piv((2, 1), shape=(128, 128))
    logbook = flowlib.lab.keep("")
    return {
        "simulate_collection()": runs,
        "fit_cd()": fit,
        "fit_cd().cd": fit.cd,
        "fit_power_law()": law,
        "fit_power_law().n": law.n,
        "uncertainty_budget()": budget,
        "uncertainty_budget().terms[name]": budget.terms["head"],
        "simulate_piv()": pair,
        "piv()": flowlib.piv(pair.first, pair.second),
        "DopplerMeter.simulate()": flowlib.DopplerMeter(1e6, 60).simulate(1.5),
        "LaserDoppler.simulate()": flowlib.LaserDoppler(633e-9, 10).simulate(1.5),
        "read_lab_file()": flowlib.read_lab_file(ROOT / "course/data/v_notch_runs.csv"),
        "lab.keep()": logbook,
        "lab.keep().venturi": logbook.venturi,
    }


def command(*words):
    """The arguments of the parser that `workbook WORDS --help` would print."""
    with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help:
        in_this_process(*words, "--help")
    described = {"positionals": [], "flags": {}}
    for action in print_help.call_args.args[0]._actions:
        argument = {
            "nargs": action.nargs,
            "required": action.required and action.nargs != "*",  # Python 3.11 says that "*" is
            "default": _plain(action.default),
            "choices": None if action.choices is None else list(action.choices),
            "repeats": isinstance(action, argparse._AppendAction),
        }
        if action.option_strings:
            described["flags"] |= dict.fromkeys(action.option_strings, argument)
        else:
            described["positionals"].append({"shown_as": action.metavar} | argument)
    return described


def breaks(old, new):
    """Each way in which code written for `old` could fail on `new`."""
    for group in ("members", "protocols", "fields", "bases"):
        yield from (
            f"{name} has left its {group}" for name in old.get(group, ()) if name not in new.get(group, ())
        )
    if "unpacks_to" in old and old["unpacks_to"] != new.get("unpacks_to"):
        yield f"it no longer unpacks to {old['unpacks_to']}"
    if "parameters" in old:
        if "parameters" in new:
            yield from _call_breaks(old["parameters"], new["parameters"])
        else:
            yield "it cannot be called"
    for name, member in old.get("members", {}).items():
        if (now := new.get("members", {}).get(name)) is not None:
            yield from (f"{name}: {fault}" for fault in breaks(member, now))
            if now and not member:
                yield f"{name} has become a method"


def _call_breaks(old, new):
    places = {p["name"]: place for place, p in enumerate(new)}
    for place, was in enumerate(old):
        name = was["name"]
        if name not in places:
            yield f"{name} is gone"
            continue
        now = new[places[name]]
        if now["kind"] not in (was["kind"], "positional_or_keyword"):
            yield f"{name} has become {now['kind']}"
        if was["kind"] in POSITIONAL and places[name] != place:
            yield f"{name} has moved"
        if "default" in was and ("default" not in now or now["default"] != was["default"]):
            yield f"{name} no longer defaults to {was['default']!r}"
    for now in new:
        optional = "default" in now or now["kind"].startswith("var_")
        if not optional and all(was["name"] != now["name"] for was in old):
            yield f"{now['name']} is new and required"


def command_breaks(old, new):
    before, after = (
        {f"argument {place}": each for place, each in enumerate(one["positionals"], 1)} | one["flags"]
        for one in (old, new)
    )
    yield from (
        f"{name} is new and required" for name in after if name not in before and after[name]["required"]
    )
    was_shown, shown = ([each["shown_as"] for each in one["positionals"]] for one in (old, new))
    yield from (
        f"{name} has moved" for at, name in enumerate(was_shown) if name in shown and shown.index(name) != at
    )
    wider = {None: ("?", "+", "*"), "?": ("*",), "+": ("*",)}
    for name, was in before.items():
        if (now := after.get(name)) is None:
            yield f"{name} is gone"
            continue
        if now["nargs"] not in (was["nargs"], *wider.get(was["nargs"], ())):
            yield f"{name} takes another number of values"
        if not was["required"] and (now["required"] or now["default"] != was["default"]):
            yield f"{name} no longer defaults to {was['default']!r}"
        if now["choices"] is not None and not (was["choices"] and set(was["choices"]) <= set(now["choices"])):
            yield f"{name} has lost a choice"
        if was["repeats"] and not now["repeats"]:
            yield f"{name} cannot be repeated"
