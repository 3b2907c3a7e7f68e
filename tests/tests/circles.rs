//! No circle among a crate's files: none may use, directly or through others, a file that uses it.
//!
//! A name counts for the file that defines it, however it is re-exported, and test code is left out. A method counts
//! for the file of its inherent `impl`. Without a compiler, a receiver's type is known if it is `self`, if it is
//! declared or built in the same function, or if it is named after its type, as in `self.books.line(1)`.
//!
//! To check any other source folder: `DOHOVIR_CIRCLES=app/src cargo test -p dohovir-tests --test circles`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ImplItem, Item, Pat, Type, UseTree};

const CRATES: &[&str] =
    &["app", "app/files", "app/office", "app/papers", "app/store", "app/web", "domain", "projections"];

/// A path, as its segments.
type Names = Vec<String>;

/// For each file, the files that it uses, and what of theirs.
type Uses = BTreeMap<PathBuf, BTreeMap<PathBuf, BTreeSet<String>>>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Module(Names),
    Item { file: PathBuf, name: String },
}

/// What one module's own text defines and mentions.
#[derive(Default)]
struct Module {
    file: PathBuf,
    children: Vec<syn::ItemMod>,
    defined: BTreeSet<String>,
    macros: BTreeSet<String>,
    imports: Vec<(String, Names)>,
    globs: Vec<Names>,
    /// The type and the name of each method, function and constant of an inherent `impl`.
    members: Vec<(Names, String)>,
    /// A private `use` counts by itself, for a trait or a constant in a format string is named nowhere else.
    private_imports: Vec<Names>,
    mentions: BTreeSet<Names>,
    macro_calls: BTreeSet<String>,
    /// Calls on a receiver of which only the name is known, and the method.
    calls_by_name: BTreeSet<(String, String)>,
    /// Where the visit is: the type of the `impl`, and the function's variables with the types that are known.
    self_type: Option<Names>,
    variables: BTreeMap<String, Option<Names>>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let is_test = |condition: syn::Ident| condition == "test";
    attributes.iter().any(|attribute| attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(is_test))
}

fn names(path: &syn::Path) -> Names {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

fn joined(start: &[String], name: impl ToString) -> Names {
    start.iter().cloned().chain([name.to_string()]).collect()
}

/// The type whose methods a value of this one has.
fn pointee(declared: &Type) -> Option<Names> {
    match declared {
        Type::Reference(reference) => pointee(&reference.elem),
        Type::Path(declared) => match declared.path.segments.last()? {
            syn::PathSegment { ident, arguments: syn::PathArguments::AngleBracketed(within) }
                if ["Arc", "Box", "Rc"].iter().any(|pointer| ident == pointer) =>
            {
                let syn::GenericArgument::Type(inner) = within.args.first()? else { return None };
                pointee(inner)
            }
            _ => Some(names(&declared.path)),
        },
        _ => None,
    }
}

/// An expression without what leaves its methods as they are.
fn bare(expression: &Expr) -> &Expr {
    match expression {
        Expr::Try(inner) => bare(&inner.expr),
        Expr::Reference(inner) => bare(&inner.expr),
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::MethodCall(call) if call.method == "clone" => bare(&call.receiver),
        other => other,
    }
}

impl Module {
    fn import(&mut self, start: &[String], tree: &UseTree, visibility: &syn::Visibility) {
        let (original, alias) = match tree {
            UseTree::Path(path) => return self.import(&joined(start, &path.ident), &path.tree, visibility),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(start, tree, visibility)),
            UseTree::Glob(_) => return self.globs.push(start.to_vec()),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(renamed) => (&renamed.ident, Some(renamed.rename.to_string())),
        };
        let path = if original == "self" { start.to_vec() } else { joined(start, original) };
        self.private_imports.extend(matches!(visibility, syn::Visibility::Inherited).then(|| path.clone()));
        self.imports.extend(alias.or(path.last().cloned()).map(|name| (name, path)));
    }

    fn mention(&mut self, path: Names) {
        match (path.as_slice(), &self.self_type) {
            ([name], _) if self.variables.contains_key(name) => {}
            ([first, rest @ ..], Some(own)) if first == "Self" => _ = self.mentions.insert([own, rest].concat()),
            _ => _ = self.mentions.insert(path),
        }
    }

    fn type_of_variable(&self, name: &str) -> Option<Names> {
        if name == "self" { self.self_type.clone() } else { self.variables.get(name)?.clone() }
    }

    /// A function of a type is taken to build that type.
    fn type_of(&self, expression: &Expr) -> Option<Names> {
        match bare(expression) {
            Expr::Path(variable) => self.type_of_variable(&variable.path.get_ident()?.to_string()),
            Expr::Struct(built) => Some(names(&built.path)),
            Expr::Call(call) => {
                let Expr::Path(function) = &*call.func else { return None };
                let mut owner = names(&function.path);
                owner.pop();
                owner.last()?.starts_with(char::is_uppercase).then_some(owner)
            }
            _ => None,
        }
    }

    fn call(&mut self, receiver_type: Option<Names>, receiver_name: Option<String>, method: String) {
        match receiver_type {
            Some(known) => self.mention(joined(&known, method)),
            None => self.calls_by_name.extend(receiver_name.map(|name| (name, method))),
        }
    }

    /// A macro's arguments have no grammar, so this looks for what has the shape of a path or of a method's call.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let sign = |at: usize, sign: char| matches!(tokens.get(at), Some(TokenTree::Punct(it)) if it.as_char() == sign);
        let word = |at: usize| tokens.get(at).filter(|it| matches!(it, TokenTree::Ident(_))).map(ToString::to_string);
        let has_arguments = |at: usize| matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis);
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            if let TokenTree::Group(group) = token {
                self.scan(group.stream());
            } else if let Some(first) = word(at) {
                if at >= 2 && sign(at - 1, '.') && !sign(at - 2, '.') {
                    let receiver = word(at - 2).filter(|_| has_arguments(at));
                    self.call(receiver.as_ref().and_then(|name| self.type_of_variable(name)), receiver, first);
                } else {
                    let mut path = vec![first];
                    while let Some(next) = word(at + 3).filter(|_| sign(at + 1, ':') && sign(at + 2, ':')) {
                        path.push(next);
                        at += 3;
                    }
                    self.macro_calls.extend(path.last().cloned().filter(|_| sign(at + 1, '!')));
                    self.mention(path);
                }
            }
            at += 1;
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, name) = match item {
            Item::Mod(child) => return self.children.extend((!is_for_tests(&child.attrs)).then(|| child.clone())),
            Item::Const(it) => (&it.attrs, Some(&it.ident)),
            Item::Enum(it) => (&it.attrs, Some(&it.ident)),
            Item::Fn(it) => (&it.attrs, Some(&it.sig.ident)),
            Item::Static(it) => (&it.attrs, Some(&it.ident)),
            Item::Struct(it) => (&it.attrs, Some(&it.ident)),
            Item::Trait(it) => (&it.attrs, Some(&it.ident)),
            Item::Type(it) => (&it.attrs, Some(&it.ident)),
            Item::Impl(it) => (&it.attrs, None),
            Item::Macro(it) => (&it.attrs, None),
            Item::Use(it) => (&it.attrs, None),
            _ => return,
        };
        if !is_for_tests(attributes) {
            self.defined.extend(name.map(ToString::to_string));
            let outer = (self.self_type.take(), std::mem::take(&mut self.variables));
            visit::visit_item(self, item);
            (self.self_type, self.variables) = outer;
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.import(&[], &item.tree, &item.vis);
    }

    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        self.macros.extend(item.ident.as_ref().map(ToString::to_string));
        self.visit_macro(&item.mac);
    }

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        self.self_type = pointee(&block.self_ty);
        self.visit_generics(&block.generics);
        self.visit_type(&block.self_ty);
        block.trait_.iter().for_each(|(_, path, _)| self.visit_path(path));
        for member in &block.items {
            let (attributes, name) = match member {
                ImplItem::Fn(it) => (&it.attrs[..], Some(&it.sig.ident)),
                ImplItem::Const(it) => (&it.attrs[..], Some(&it.ident)),
                _ => (&[][..], None),
            };
            if !is_for_tests(attributes) {
                let name = name.filter(|_| block.trait_.is_none()).map(ToString::to_string);
                self.members.extend(self.self_type.clone().zip(name));
                self.variables.clear();
                self.visit_impl_item(member);
            }
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        let built = local.init.as_ref().and_then(|init| self.type_of(&init.expr));
        self.visit_pat(&local.pat);
        if let Pat::Ident(variable) = &local.pat {
            self.variables.insert(variable.ident.to_string(), built);
        }
    }

    fn visit_pat_ident(&mut self, variable: &syn::PatIdent) {
        match variable.ident.to_string() {
            constant if constant.starts_with(char::is_uppercase) => self.mention(vec![constant]),
            name => _ = self.variables.insert(name, None),
        }
        visit::visit_pat_ident(self, variable);
    }

    fn visit_pat_type(&mut self, declared: &syn::PatType) {
        visit::visit_pat_type(self, declared);
        if let Pat::Ident(variable) = &*declared.pat {
            self.variables.insert(variable.ident.to_string(), pointee(&declared.ty));
        }
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        let name = match bare(&call.receiver) {
            Expr::Path(variable) => variable.path.get_ident(),
            Expr::Field(syn::ExprField { member: syn::Member::Named(field), .. }) => Some(field),
            Expr::MethodCall(earlier) => Some(&earlier.method),
            _ => None,
        };
        self.call(self.type_of(&call.receiver), name.map(ToString::to_string), call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(names(path));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_calls.extend(names(&call.path).pop());
        self.scan(call.tokens.clone());
    }

    /// Its path is the attribute's own name, and its arguments may name code, as `value_parser = …` does.
    fn visit_attribute(&mut self, attribute: &Attribute) {
        attribute.meta.require_list().into_iter().for_each(|list| self.scan(list.tokens.clone()));
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

/// Each module by its path from the root.
#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

#[expect(clippy::expect_used, reason = "a file that cannot be read must fail the test")]
fn parse(file: &Path) -> Vec<Item> {
    let named = file.display().to_string();
    syn::parse_file(&fs::read_to_string(file).expect(&named)).expect(&named).items
}

impl Crate {
    /// `folder` is where the module's children have their files.
    fn load(&mut self, path: Names, file: &Path, folder: &Path, items: &[Item]) {
        let mut module = Module { file: file.into(), ..Module::default() };
        items.iter().for_each(|item| module.visit_item(item));
        for child in &module.children {
            let (path, folder) = (joined(&path, &child.ident), folder.join(child.ident.to_string()));
            let own = Some(folder.with_extension("rs")).filter(|flat| flat.exists()).unwrap_or(folder.join("mod.rs"));
            match &child.content {
                Some((_, items)) => self.load(path, file, &folder, items),
                None => self.load(path, &own, &folder, &parse(&own)),
            }
        }
        self.0.insert(path, module);
    }

    /// All that a name means in a module: a function may share its name with a module. `asked` keeps imports that
    /// lead to one another from being followed for ever.
    fn look_up(&self, at: &Names, name: &str, asked: &[(&Names, &str)]) -> Vec<Target> {
        let module = &self.0[at];
        match name {
            "crate" => return vec![Target::Module(Vec::new())],
            "self" => return vec![Target::Module(at.clone())],
            "super" => return vec![Target::Module(at[..at.len().saturating_sub(1)].to_vec())],
            _ => {}
        }
        let child = Some(joined(at, name)).filter(|child| self.0.contains_key(child)).map(Target::Module);
        let own = module.defined.contains(name).then(|| Target::Item { file: module.file.clone(), name: name.into() });
        let mut found: Vec<Target> = child.into_iter().chain(own).collect();
        if asked.contains(&(at, name)) {
            return found;
        }
        let asked = [asked, &[(at, name)]].concat();
        let mut imported = module.imports.iter().filter(|(alias, _)| alias == name).peekable();
        if found.is_empty() && imported.peek().is_none() {
            for target in
                module.globs.iter().filter(|glob| glob[0] != name).flat_map(|glob| self.resolve(at, glob, &asked))
            {
                if let Target::Module(other) = target {
                    found.extend(self.look_up(&other, name, &asked));
                }
            }
        }
        found.extend(imported.flat_map(|(_, path)| self.resolve(at, path, &asked)));
        found
    }

    /// Of a type's member or variant, this gives the type. It gives nothing for a path into another crate.
    fn resolve(&self, at: &Names, path: &[String], asked: &[(&Names, &str)]) -> Vec<Target> {
        let Some((last, start)) = path.split_last() else { return Vec::new() };
        if start.is_empty() {
            return self.look_up(at, last, asked);
        }
        let owners = self.resolve(at, start, asked);
        let Some(Target::Module(owner)) = owners.iter().find(|owner| matches!(owner, Target::Module(_))) else {
            return owners;
        };
        let (found, module) = (self.look_up(owner, last, asked), &self.0[owner]);
        let is_foreign = !module.globs.is_empty() || module.imports.iter().any(|(alias, _)| alias == last);
        let is_macro = self.0.values().any(|module| module.macros.contains(last));
        // What a module has that its text does not show, a macro has made there.
        if found.is_empty() && !is_foreign && !is_macro {
            return vec![Target::Item { file: module.file.clone(), name: last.clone() }];
        }
        found
    }

    fn uses(&self) -> Uses {
        let mut members: BTreeMap<&String, Vec<(Target, &PathBuf)>> = BTreeMap::new();
        for (at, module) in &self.0 {
            for (owner, member) in &module.members {
                let owners = self.resolve(at, owner, &[]).into_iter();
                members.entry(member).or_default().extend(owners.map(|owner| (owner, &module.file)));
            }
        }
        let members_named = |member: &String| members.get(member).into_iter().flatten();
        let mut uses = Uses::new();
        for (at, module) in &self.0 {
            let mut add = |file: &PathBuf, what: String| {
                if *file != module.file {
                    uses.entry(module.file.clone()).or_default().entry(file.clone()).or_default().insert(what);
                }
            };
            let is_module =
                |path: &&Names| self.resolve(at, path, &[]).iter().any(|it| matches!(it, Target::Module(_)));
            for path in module.private_imports.iter().filter(|path| !is_module(path)).chain(&module.mentions) {
                for target in self.resolve(at, path, &[]) {
                    let (Target::Item { file, name }, Some(last)) = (&target, path.last()) else { continue };
                    add(file, name.clone());
                    let own = members_named(last).filter(|(owner, _)| *owner == target);
                    own.for_each(|(_, file)| add(file, format!("{name}::{last}")));
                }
            }
            for (receiver, method) in &module.calls_by_name {
                for (owner, file) in members_named(method) {
                    // A method beside its type adds no circle: whatever gave the receiver leads to that file.
                    if let Target::Item { file: home, name } = owner
                        && home != *file
                        && name.to_lowercase() == receiver.replace('_', "")
                    {
                        add(file, format!("{name}::{method}"));
                    }
                }
            }
            for defining in self.0.values() {
                let called = defining.macros.intersection(&module.macro_calls);
                called
                    .filter(|name| !module.macros.contains(*name))
                    .for_each(|name| add(&defining.file, format!("{name}!")));
            }
        }
        uses
    }
}

fn reached_from<'a>(start: &PathBuf, uses: &'a Uses) -> BTreeSet<&'a PathBuf> {
    let next = |file: &PathBuf| uses.get(file).into_iter().flat_map(BTreeMap::keys);
    let (mut reached, mut waiting) = (BTreeSet::new(), next(start).collect::<Vec<_>>());
    while let Some(file) = waiting.pop() {
        if reached.insert(file) {
            waiting.extend(next(file));
        }
    }
    reached
}

/// Each set of files that all lead to one another, as the uses among them. `folder` is a crate's or lies within one.
#[expect(clippy::expect_used, reason = "a folder with no crate must fail the test")]
fn circles(folder: &Path) -> Vec<Vec<String>> {
    assert!(folder.is_dir(), "{} is no folder", folder.display());
    let sources = Some(folder.join("src")).filter(|sources| sources.exists()).unwrap_or(folder.into());
    let mut roots = sources.ancestors().flat_map(|top| ["lib.rs", "main.rs"].map(|root| (top, top.join(root))));
    let (top, root) = roots.find(|(_, root)| root.exists()).expect("a lib.rs or a main.rs");
    let mut whole = Crate::default();
    whole.load(Vec::new(), &root, top, &parse(&root));

    let uses = whole.uses();
    let reached: BTreeMap<_, _> = uses.keys().map(|file| (file, reached_from(file, &uses))).collect();
    let leads_to = |from: &PathBuf, to: &PathBuf| reached.get(from).is_some_and(|reached| reached.contains(to));
    let circle_of = |file| uses.keys().filter(|other| leads_to(file, other) && leads_to(other, file)).collect();
    let circles: BTreeSet<Vec<&PathBuf>> =
        uses.keys().filter(|file| file.starts_with(&sources)).map(circle_of).collect();
    let short = |file: &PathBuf| file.strip_prefix(top).unwrap_or(file).display().to_string();
    let told = |circle: &Vec<&PathBuf>| {
        let steps = circle.iter().flat_map(|from| uses[*from].iter().map(move |(to, what)| (from, to, what)));
        let listed = |what: &BTreeSet<String>| Vec::from_iter(what.iter().cloned()).join(", ");
        let within = steps.filter(|(_, to, _)| circle.contains(to));
        within.map(|(from, to, what)| format!("{} -> {}: {}", short(from), short(to), listed(what))).collect()
    };
    circles.iter().filter(|circle| !circle.is_empty()).map(told).collect()
}

#[test]
fn no_file_uses_a_file_that_uses_it() {
    let named = env::var("DOHOVIR_CIRCLES").ok();
    let mut report = String::new();
    for folder in named.as_deref().map_or(CRATES.to_vec(), |folder| vec![folder]) {
        for circle in circles(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder)) {
            report += &format!("\nA circle in {folder}:\n  {}\n", circle.join("\n  "));
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn the_check_finds_each_kind_of_circle_and_nothing_else() {
    let found = |root: &str, a: &str, b: &str| {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in [("lib.rs", &*format!("mod a; mod b; {root}")), ("a.rs", a), ("b.rs", b)] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        circles(folder.path()).concat().join("; ")
    };
    let (exports, a) = ("pub use a::A; pub use b::*;", "use crate::B; pub struct A(B);");
    let both_ways = "a.rs -> b.rs: B; b.rs -> a.rs: A";
    assert_eq!(found(exports, a, "pub struct B;"), "");
    assert_eq!(found(exports, a, "use super::A as Other; pub struct B(Box<Other>);"), both_ways);
    assert_eq!(found(exports, a, "pub struct B; fn f() { vec![crate::a::A::default()]; }"), both_ways);
    assert_eq!(found(exports, a, "pub struct B; #[cfg(test)] mod tests { use crate::A; }"), "");

    let child = "pub fn f(_: super::Shared) {}";
    assert_eq!(found("pub struct Shared; pub use a::f;", child, ""), "");
    let calling = "pub struct Shared; fn g() { a::f(Shared) }";
    assert_eq!(found(calling, child, ""), "a.rs -> lib.rs: Shared; lib.rs -> a.rs: f");
    let three = "a.rs -> lib.rs: Shared; b.rs -> a.rs: f; lib.rs -> b.rs: g";
    assert_eq!(found("pub struct Shared; fn h() { b::g() }", child, "pub fn g() { crate::a::f(todo!()) }"), three);

    let spread = |call: &str| {
        let a = format!("impl crate::Books {{ fn first(&self, other: &crate::Books, list: Vec<u8>) {{ {call}; }} }}");
        found("pub struct Books;", &a, "impl crate::Books { fn second(&self) { self.first() } }")
    };
    for call in ["self.second()", "Self::second(self)", "other.second()", "x.books.second()", "dbg!(self.second())"] {
        assert_eq!(spread(call), "a.rs -> b.rs: Books::second; b.rs -> a.rs: Books::first", "{call}");
    }
    assert_eq!(spread("list.second()"), "");
}
