//! The command line and the API read a request by different means. These hold every operation to one verdict in both.

use std::collections::BTreeSet;

use clap::{Args, Command};
use dohovir_files::Input;

use super::{CommonFlags, Listed, Parameter, Parameters, Route, Shape, Uploads, Wrong};
use crate::jobs::{jobs, operations};

const HASH: &str = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";

/// Among them is a good value for every parameter, and bad ones of many kinds.
#[rustfmt::skip]
const PROBES: &[&str] = &[
    "1", "2024-03", "2024-03-05", "05.03.2024", "2024-000001", "K-1", "62Z000000000001B", "A", "tso", "energy",
    "consumer", "active", "final", "holiday", "payment", "payment,warning", "payment,", "margin=120 UAH/MWh", "dam=5",
    "kwh", "KWH", "uah/mwh", "dmy", "comma", ",", "start", "utf-8", "2024", "1999", "a@x.test", HASH, "true", "yes", "",
    " ", "0", "-1", "256", "3661", "70000", "1,234", "1 234,56", "a\nb", "--help", "utc", "kopecks", "kwh=A",
    "99000028", "termination", "UA613999990000026031000000001",
];

struct Served {
    operation: Listed,
    parameters: Parameters,
    uploads: Uploads,
}

type Values<'a> = Vec<(&'a Parameter, &'a str)>;

impl Served {
    fn all() -> impl Iterator<Item = Served> {
        let served = |operation: Listed, route: &Route| {
            let parameters = Parameters::of(&operation, route);
            let files = parameters.takes_files().then(|| Input::from_bytes("file", Vec::new()));
            Served { operation, parameters, uploads: Uploads::new("test", files) }
        };
        operations().flat_map(move |operation| operation.routes.iter().map(move |route| served(operation, route)))
    }

    fn every(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.in_path.iter().chain(&self.parameters.named)
    }

    fn by_name(&self, values: &Values<'_>) -> bool {
        let sent = |among: &[Parameter]| -> Vec<(String, String)> {
            let own = values.iter().filter(|(one, _)| among.iter().any(|other| std::ptr::eq(*one, other)));
            own.map(|(one, text)| (one.name.clone(), text.to_string())).collect()
        };
        self.parameters.read(&sent(&self.parameters.in_path), &sent(&self.parameters.named), &self.uploads).is_ok()
    }

    fn by_command_line(&self, grammar: &mut Command, values: &Values<'_>) -> bool {
        let (mut flags, mut positionals) = (vec!["test".to_owned()], vec!["--".to_owned()]);
        for one in self.every() {
            for (_, text) in values.iter().filter(|(given, _)| std::ptr::eq(*given, one)) {
                match one.argument.get_long() {
                    Some(long) if one.shape == Shape::Switch => flags.push(format!("--{long}")),
                    Some(long) => flags.push(format!("--{long}={text}")),
                    None => positionals.push(text.to_string()),
                }
            }
        }
        positionals.extend(self.parameters.takes_files().then(|| "file".into()));
        grammar.try_get_matches_from_mut(flags.into_iter().chain(positionals)).is_ok()
    }

    fn grammar(&self) -> Command {
        CommonFlags::augment_args(self.operation.grammar(Command::new("test"))).arg_required_else_help(false)
    }

    /// A value that the command line takes, for each parameter.
    fn good_values(&self) -> Values<'_> {
        let good = |one| {
            let is_taken = |text: &&&str| takes_on_command_line(one, text);
            let fitting = if one.shape == Shape::Switch { Some(&"true") } else { PROBES.iter().find(is_taken) };
            (one, *fitting.unwrap_or_else(|| panic!("no probe fits `{}`", one.name)))
        };
        self.every().map(good).collect()
    }

    /// The least that makes a request, with these.
    fn with<'a>(&'a self, good: &Values<'a>, extra: &[(&'a Parameter, &'a str)]) -> Values<'a> {
        let in_path = |one: &Parameter| self.parameters.in_path.iter().any(|other| std::ptr::eq(one, other));
        let is_replaced = |one: &Parameter| extra.iter().any(|(other, _)| std::ptr::eq(one, *other));
        let needed = good.iter().filter(|(one, _)| (one.is_required() || in_path(one)) && !is_replaced(one));
        needed.chain(extra).copied().collect()
    }
}

/// None, then each one, then each pair.
fn up_to_two_of<T: Copy>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
    let pairs = all.iter().enumerate().flat_map(|(at, one)| all[at + 1..].iter().map(|other| vec![*one, *other]));
    [vec![]].into_iter().chain(all.iter().map(|one| vec![*one])).chain(pairs)
}

fn takes_on_command_line(parameter: &Parameter, text: &str) -> bool {
    let alone = clap::Arg::new("alone").long("alone").value_parser(parameter.argument.get_value_parser().clone());
    Command::new("test").arg(alone).try_get_matches_from(["test".into(), format!("--alone={text}")]).is_ok()
}

#[test]
fn a_value_is_taken_by_name_if_the_command_line_takes_it() {
    for served in Served::all() {
        let (good, mut grammar) = (served.good_values(), served.grammar());
        for (one, text) in good.iter().filter(|(one, _)| one.shape != Shape::Switch) {
            // Some parameters cannot stand without one or two others.
            let rest: Values<'_> = good.iter().filter(|(other, _)| !std::ptr::eq(*one, *other)).copied().collect();
            let company = up_to_two_of(&rest)
                .find(|others| served.by_name(&served.with(&good, &[others.as_slice(), &[(*one, *text)]].concat())))
                .unwrap_or_else(|| panic!("`{}` of `{}` can never be given", one.name, served.operation.name));
            for probe in PROBES {
                let values = served.with(&good, &[company.as_slice(), &[(*one, *probe)]].concat());
                let (name, expected) = (served.operation.name, served.by_command_line(&mut grammar, &values));
                assert_eq!(served.by_name(&values), expected, "`{name}` with {}={probe:?}", one.name);
            }
        }
    }
}

#[test]
fn parameters_go_together_by_name_as_they_do_on_the_command_line() {
    for served in Served::all() {
        let (good, mut grammar) = (served.good_values(), served.grammar());
        for extra in up_to_two_of(&good) {
            let (values, names) = (served.with(&good, &extra), Vec::from_iter(extra.iter().map(|(one, _)| &one.name)));
            let expected = served.by_command_line(&mut grammar, &values);
            assert_eq!(served.by_name(&values), expected, "`{}` with {names:?}", served.operation.name);
        }
    }
}

#[test]
fn a_wrong_value_is_named_whichever_type_refuses_it() {
    let served = Served::all().find(|one| one.operation.name == "contract amend").unwrap();
    let pairs =
        |all: &[(&str, &str)]| Vec::from_iter(all.iter().map(|(name, text)| (name.to_string(), text.to_string())));
    for wrong in [("email", "nobody"), ("annual_kwh", "much")] {
        let fields = pairs(&[("name", "Млин"), wrong]);
        let read = served.parameters.read(&pairs(&[("contract", "K-1")]), &fields, &served.uploads);
        assert!(matches!(read, Err(Wrong::Value { name, .. }) if name == wrong.0), "{wrong:?}");
    }
}

#[test]
fn a_route_names_only_parameters_that_its_operation_has() {
    for operation in operations() {
        for route in operation.routes {
            let parameters = Parameters::of(&operation, route);
            assert_eq!(parameters.in_path.len(), route.placeholders().count(), "{}", route.path);
            for name in route.consumer_gives {
                assert!(parameters.find(name).is_some(), "`{name}` at {}", route.path);
            }
        }
    }
}

#[test]
fn no_two_operations_share_a_name_or_an_address_and_each_subject_is_described() {
    let names: Vec<_> = operations().map(|one| one.name).collect();
    let routes: Vec<_> = operations().flat_map(|one| one.routes).map(|route| (route.method, route.path)).collect();
    assert_eq!((BTreeSet::from_iter(&names).len(), BTreeSet::from_iter(&routes).len()), (names.len(), routes.len()));
    let described: BTreeSet<_> = jobs().iter().flat_map(|job| job.subjects).map(|(subject, _)| *subject).collect();
    assert_eq!(names.iter().filter_map(|name| Some(name.split_once(' ')?.0)).collect::<BTreeSet<_>>(), described);
}
