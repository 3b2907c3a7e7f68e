//! A letter as a MIME message. Its headers hold checked addresses, numbers and dates, and one name that is cleaned.

use dohovir_domain::{Facts, refuse};
use dohovir_files::email;
use lettre::address::Envelope;
use lettre::message::header::ContentType;
use lettre::message::{Attachment, Mailbox, MultiPart, SinglePart};
use lettre::{Address, Message};
use sha2::{Digest, Sha256};

use super::outbox::Waiting;
use super::wording::Wording;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::papers::gather::Issue;

/// Encoded, this stays under the 10 MB that many servers allow.
const LARGEST_ANNEX_BYTES: usize = 6 << 20;
const LONGEST_NAME: usize = 100;

pub struct Composed {
    pub message: Message,
    /// Each one's name and SHA-256.
    pub attachments: Vec<(String, String)>,
}

pub fn compose(inquiry: &Inquiry, waiting: &Waiting, from: &Address) -> Result<Composed, Failure> {
    let to = recipients(waiting)?;
    let Wording { subject, mut paragraphs, papers } =
        Wording::of(&waiting.letter, &inquiry.standing_of(waiting.ordinal)?)?;
    let mut documents = Vec::new();
    for paper in &papers {
        match (paper, paper.make(inquiry)?) {
            (Issue::Annex(_), annex) if annex.bytes.len() > LARGEST_ANNEX_BYTES => {
                let note = "Погодинний додаток завеликий для листа; надамо його на ваш запит.";
                paragraphs.insert(paragraphs.len().saturating_sub(1), note.into());
            }
            (_, document) => documents.push(document),
        }
    }
    let (mut body, mut attachments) =
        (MultiPart::mixed().singlepart(SinglePart::plain(paragraphs.join("\n\n"))), Vec::new());
    for document in documents {
        attachments.push((document.file_name.clone(), hex::encode(Sha256::digest(&document.bytes))));
        let kind = ContentType::parse(document.media_type).map_err(Failure::fault)?;
        body = body.singlepart(Attachment::new(document.file_name).body(document.bytes, kind));
    }

    let supplier = &inquiry.books.catalog().supplier;
    // A letter that is sent twice after a crash has one id, by which a mailbox drops the copy.
    let id = Sha256::digest(format!("{} {} {}", supplier.code, waiting.contract, waiting.letter));
    let head = Message::builder()
        .envelope(Envelope::new(Some(from.clone()), to.clone()).map_err(Failure::fault)?)
        .from(Mailbox::new(display_name(&supplier.name), from.clone()))
        .message_id(Some(format!("<{}@{}>", hex::encode(&id[..16]), from.domain())))
        .subject(subject);
    let head = to.into_iter().fold(head, |head, address| head.to(address.into()));
    Ok(Composed { message: head.multipart(body).map_err(Failure::fault)?, attachments })
}

fn recipients(Waiting { contract, to, .. }: &Waiting) -> Result<Vec<Address>, Failure> {
    match email::addresses(to) {
        Ok(addresses) => Ok(addresses),
        Err(_) => refuse!(
            "bad-address",
            "{to:?} is not an e-mail address. Mend it with `dohovir contract amend {contract} --email ADDRESS`.",
            "{to:?} не є адресою електронної пошти. Виправте її в договорі {contract}."
        ),
    }
}

fn display_name(name: &str) -> Option<String> {
    let harmless = |sign: char| sign.is_alphanumeric() || "«»’'-".contains(sign);
    let words: Vec<&str> = name.split(|sign| !harmless(sign)).filter(|word| !word.is_empty()).collect();
    let name: String = words.join(" ").chars().take(LONGEST_NAME).collect();
    Some(name.trim().to_owned()).filter(|name| !name.is_empty())
}
