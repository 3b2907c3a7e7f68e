//! The form that an operation declares, with a field for each of its parameters.

use dohovir_domain::{Text, say};
use dohovir_office::operation;
use dohovir_office::operation::{Listed, Parameter, Parameters, Shape};

use super::field::{Field, Kind};
use super::form::Form;

pub fn form(operation: Listed) -> Option<Form> {
    let (words, route) = ((operation.form)()?, operation.routes.last()?);
    let form = Form::of(&operation, words.name, words.title.clone())?;
    let mut parameters = Parameters::of(&operation, route).named;
    parameters.retain(|one| !one.is_common);
    // What only an operator is asked comes last.
    parameters.sort_by_key(|one| !one.for_consumers);
    let takes_files = form.takes_files;
    Some(form.with_fields(move |ask, _| {
        let offered = parameters.iter().filter(|one| one.for_consumers || ask.is_staff());
        Ok(takes_files.then(Field::files).into_iter().chain(offered.map(|one| field(one, &words))).collect())
    }))
}

fn field(parameter: &Parameter, words: &operation::Form) -> Field {
    let kind = match &parameter.shape {
        Shape::Line => Kind::Line,
        Shape::Decimal | Shape::Whole => Kind::Number,
        Shape::Date => Kind::Date,
        Shape::Month => Kind::Month,
        Shape::Truth => Kind::Choice(vec![("true".into(), say!("yes", "так")), ("false".into(), say!("no", "ні"))]),
        Shape::Switch => Kind::Switch,
        Shape::Choice(all) => Kind::Choice(all.clone()),
    };
    let name = parameter.name.as_str();
    let field = Field::new(name, kind, label(parameter, words).unwrap_or_else(|| name.to_owned().into()));
    let field = if parameter.is_required() || parameter.default().is_some() { field } else { field.optional() };
    words.hints.get(name).cloned().into_iter().fold(field, Field::hint)
}

fn label(parameter: &Parameter, words: &operation::Form) -> Option<Text> {
    words.labels.get(parameter.name.as_str()).cloned().or_else(|| parameter.usual_label())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declared_form_has_words_for_each_parameter_and_for_nothing_else() {
        for (operation, words) in dohovir_office::operations().filter_map(|one| Some((one, (one.form)()?))) {
            let parameters = Parameters::of(&operation, operation.routes.last().expect("a form needs a route"));
            for one in parameters.named.iter().filter(|one| !one.is_common) {
                assert!(label(one, &words).is_some(), "`{}` of `{}` has no label", one.name, operation.name);
            }
            for name in words.labels.keys().chain(words.hints.keys()) {
                assert!(parameters.find(name).is_some(), "`{}` has no `{name}`", operation.name);
            }
        }
    }
}
