"""Prints what other programs can rely on in crates, one fact a line, from rustdoc's JSON.

A change that breaks no program only adds lines. So a line leaves out the private module that an item lives in, the
names of parameters, and lifetimes. cargo-semver-checks does not compare the types of fields, parameters or results.
"""

import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = Any

# The compiler implements these of itself, and each version of it has others.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def kind_of(tagged: Json) -> tuple[str, Json]:
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def listed(parts: Iterable[str], brackets: str) -> str:
    return f"{brackets[0]}{', '.join(parts)}{brackets[1]}"


def is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in item["attrs"]


class Crate:
    def __init__(self, file: Path) -> None:
        document = json.loads(file.read_text(encoding="utf-8"))
        self.items: dict[int, Json] = {int(key): item for key, item in document["index"].items()}
        self.names: dict[int, str] = {int(key): entry["path"][-1] for key, entry in document["paths"].items()}
        root = self.items[document["root"]]
        self.exports = list(self.exported(root["name"].removeprefix("dohovir_"), root))
        self.names.update({item["id"]: path.rpartition("::")[2] for path, item in self.exports})
        self.self_type = "Self"

    def exported(self, path: str, module: Json) -> Iterator[tuple[str, Json]]:
        for item in (self.items[key] for key in module["inner"]["module"]["items"]):
            name, use = item["name"], item["inner"].get("use")
            if use:
                if use["id"] not in self.items:
                    continue
                name, item = use["name"], self.items[use["id"]]
            if "module" in item["inner"]:
                yield from self.exported(path if use and use["is_glob"] else f"{path}::{name}", item)
            else:
                yield f"{path}::{name}", item

    def type(self, tagged: Json) -> str:
        match kind_of(tagged):
            case "resolved_path", path:
                alias = self.items.get(path["id"], {}).get("inner", {}).get("type_alias")
                return self.type(alias["type"]) if alias and not alias["generics"]["params"] else self.path(path)
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive", name:
                return str(name)
            case "borrowed_ref", borrow:
                lifetime = "'static " * (borrow["lifetime"] == "'static")
                return f"&{lifetime}{'mut ' * borrow['is_mutable']}{self.type(borrow['type'])}"
            case "tuple", members:
                return listed(map(self.type, members), "()")
            case "slice", member:
                return f"[{self.type(member)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                return "dyn " + " + ".join(self.path(one["trait"]) for one in dynamic["traits"])
            case "function_pointer", pointer:
                return f"fn{self.signature(pointer['sig'])}"
            case "qualified_path", qualified:
                return f"{self.type(qualified['self_type'])}::{qualified['name']}"
        sys.exit(f"this kind of type is not known here: {tagged}")

    def path(self, path: Json) -> str:
        name = self.names.get(path["id"], str(path["path"]).rpartition("::")[2])
        match kind_of(path["args"] or "none"):
            case "angle_bracketed", given:
                parts = [self.type(one["type"]) for one in given["args"] if "type" in one]
                parts += [one["const"]["expr"] for one in given["args"] if "const" in one]
                parts += [f"{one['name']} = {self.constraint(one['binding'])}" for one in given["constraints"]]
                return name + (listed(parts, "<>") if parts else "")
            case "parenthesized", call:
                return name + listed(map(self.type, call["inputs"]), "()") + self.result(call["output"])
        return name

    def constraint(self, binding: Json) -> str:
        kind, bound = kind_of(binding)
        return self.type(bound["type"]) if kind == "equality" else f"impl {self.bounds(bound)}"

    def bounds(self, bounds: Json) -> str:
        traits = (one["trait_bound"] for one in bounds if "trait_bound" in one)
        return " + ".join(sorted("?" * (one["modifier"] == "maybe") + self.path(one["trait"]) for one in traits))

    def generics(self, generics: Json) -> str:
        types = ((one["name"], one["kind"].get("type")) for one in generics["params"])
        parts = [(name, kind["bounds"]) for name, kind in types if kind and not kind["is_synthetic"]]
        predicates = (one["bound_predicate"] for one in generics["where_predicates"] if "bound_predicate" in one)
        parts += [(self.type(one["type"]), one["bounds"]) for one in predicates]
        return listed((f"{name}: {self.bounds(bounds)}".rstrip(": ") for name, bounds in parts), "<>") if parts else ""

    def result(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def signature(self, signature: Json) -> str:
        inputs = ("self: " * (name == "self") + self.type(given) for name, given in signature["inputs"])
        return listed(inputs, "()") + self.result(signature["output"])

    def facts(self, path: str, item: Json) -> Iterator[str]:
        match kind_of(item["inner"]):
            case "function", function:
                header = "".join(f"{word} " for word in ("async", "unsafe") if function["header"][f"is_{word}"])
                yield f"{path}: {header}fn{self.generics(function['generics'])}{self.signature(function['sig'])}"
                if function["header"]["is_const"]:
                    yield f"{path} is const"
            case "constant" | "static" | "assoc_const" | "type_alias" | "assoc_type" as kind, typed:
                yield f"{path}: {kind} {self.type(typed['type']) if typed['type'] else ''}".rstrip()
            case "struct" | "enum" as kind, data:
                lifetimes = sum("lifetime" in one["kind"] for one in data["generics"]["params"])
                yield f"{path}: {kind}{self.generics(data['generics'])}" + " with a lifetime" * lifetimes
                yield from self.fields(path, item, data["kind"]) if kind == "struct" else self.variants(path, item)
                for key in data["impls"]:
                    yield from self.implementation(path, self.items[key]["inner"]["impl"])
            case "trait", trait:
                yield from self.trait(path, trait)
            case kind, _:
                yield f"{path}: {kind}"

    def fields(self, path: str, item: Json, shape: Json) -> Iterator[str]:
        kind, inner = kind_of(shape)
        keys = inner["fields"] if isinstance(inner, dict) else inner or []
        fields = [self.items[key] for key in keys if key is not None]
        yield from (f"{path}.{field['name']}: {self.type(field['inner']['struct_field'])}" for field in fields)
        has_private = inner["has_stripped_fields"] if isinstance(inner, dict) else None in keys
        if is_exhaustive(item) and not has_private:
            names = sorted(field["name"] for field in fields)
            form = "its name alone" if inner is None else listed(names, "()" if kind == "tuple" else "{}")
            yield f"{path} is built from {form}"

    def variants(self, path: str, item: Json) -> Iterator[str]:
        variants = [self.items[key] for key in item["inner"]["enum"]["variants"]]
        for variant in variants:
            own_path, shape = f"{path}::{variant['name']}", variant["inner"]["variant"]["kind"]
            yield from list(self.fields(own_path, variant, shape)) or [f"{own_path}: variant"]
        if is_exhaustive(item):
            yield f"{path} has only {', '.join(variant['name'] for variant in variants)}"

    def implementation(self, path: str, block: Json) -> Iterator[str]:
        trait = block["trait"] and self.path(block["trait"])
        if block["blanket_impl"] or block["is_negative"] or trait in UNSTABLE_TRAITS:
            return
        self.self_type = self.type(block["for"])
        members = [self.items[key] for key in block["items"] if key in self.items]
        if trait:
            is_own = self.self_type.partition("<")[0] == path.rpartition("::")[2]
            path = f"{path} impl {trait}" + ("" if is_own else f" for {self.self_type}")
            members = [member for member in members if "assoc_type" in member["inner"]]
            yield path
        for member in members:
            yield from self.facts(f"{path}::{member['name']}", member)
        self.self_type = "Self"

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        members = [self.items[key] for key in trait["items"]]
        required = (one["name"] for one in members if not one["inner"].get("function", {}).get("has_body"))
        yield f"{path}: trait{self.generics(trait['generics'])}: {self.bounds(trait['bounds'])}"
        yield f"{path} requires only {', '.join(sorted(required))}"
        if trait["is_dyn_compatible"]:
            yield f"{path} can be dyn"
        for member in members:
            yield from self.facts(f"{path}::{member['name']}", member)


def main() -> None:
    crates = (Crate(Path(file)) for file in sys.argv[1:])
    facts = {fact for crate in crates for path, item in crate.exports for fact in crate.facts(path, item)}
    print("\n".join(sorted(facts)))


if __name__ == "__main__":
    main()
