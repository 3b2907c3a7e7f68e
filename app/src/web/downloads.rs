//! The documents of an invoice and of a contract, as files.

use axum::http::header;
use dohovir_papers::Document;

use super::ask::Ask;
use super::problem::Problem;
use super::route::Answer;
use super::{content, encoded, with_header};
use crate::office::papers;

pub fn of_invoice(ask: &Ask) -> Answer {
    let (inquiry, number) = (ask.inquiry()?, ask.named("invoice")?);
    send(match ask.named::<String>("document")?.as_str() {
        "invoice" => papers::invoice(&inquiry, number)?,
        "act" => papers::act(&inquiry, number)?,
        "claim" => papers::claim(&inquiry, number)?,
        "annex" => papers::annex(&inquiry, number)?,
        _ => return Err(Problem::not_found()),
    })
}

pub fn of_contract(ask: &Ask) -> Answer {
    let (inquiry, id) = (ask.inquiry_on_day()?, ask.named("contract")?);
    send(match ask.named::<String>("document")?.as_str() {
        "warning" => papers::warning(&inquiry, &id, ask.parsed("issued")?)?,
        "late-charges" => papers::late_charges(&inquiry, &id)?,
        "reconciliation" => papers::reconciliation(&inquiry.as_of(ask.parsed("until")?), &id, ask.parsed("from")?)?,
        _ => return Err(Problem::not_found()),
    })
}

fn send(Document { file_name, media_type, bytes }: Document) -> Answer {
    let disposition = format!("attachment; filename*=UTF-8''{}", encoded(file_name));
    Ok(with_header(content(media_type, bytes), header::CONTENT_DISPOSITION, &disposition))
}
