//! The documents of an invoice and of a contract, as files.

use axum::http::header;
use dohovir_office::operation::by_name;
use dohovir_office::papers::gather;
use dohovir_papers::Document;

use crate::ask::Ask;
use crate::http::{content, encoded, with_header};
use crate::problem::Problem;
use crate::route::Answer;

pub fn of_invoice(ask: &Ask) -> Answer {
    let (inquiry, number) = (ask.inquiry()?, ask.named("invoice")?);
    send(match ask.named::<String>("document")?.as_str() {
        "invoice" => gather::invoice(&inquiry, number)?,
        "act" => gather::act(&inquiry, number)?,
        "claim" => gather::claim(&inquiry, number)?,
        "annex" => gather::annex(&inquiry, number)?,
        _ => return Err(Problem::not_found()),
    })
}

pub fn of_contract(ask: &Ask) -> Answer {
    let (inquiry, id) = (ask.inquiry_on_day()?, ask.named("contract")?);
    send(match ask.named::<String>("document")?.as_str() {
        "warning" => gather::warning(&inquiry, &id, ask.parsed("issued")?)?,
        "late-charges" => gather::late_charges(&inquiry, &id)?,
        "reconciliation" => gather::reconciliation(&inquiry.as_of(ask.parsed("until")?), &id, ask.parsed("from")?)?,
        _ => return Err(Problem::not_found()),
    })
}

/// An invoice that a tick has yet to issue.
pub fn draft(ask: &Ask) -> Answer {
    let kind = Some(ask.field("kind")).filter(|kind| !kind.is_empty()).map(by_name).transpose();
    let (id, month) = (ask.named("contract")?, ask.named("month")?);
    send(gather::draft(&ask.inquiry_on_day()?, &id, Some(month), kind.map_err(|_| Problem::not_found())?)?)
}

fn send(Document { file_name, media_type, bytes }: Document) -> Answer {
    let disposition = format!("attachment; filename*=UTF-8''{}", encoded(file_name));
    Ok(with_header(content(media_type, bytes), header::CONTENT_DISPOSITION, &disposition))
}
