//! Reads a PDF back from its bytes: the text through its fonts' own tables, and the QR code from its filled shapes.

use std::collections::HashMap;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dohovir_tests::Desk;

pub struct Pdf {
    /// With a plain space between lines, and for each no-break one.
    pub pages: Vec<String>,
    pub embedded_fonts: usize,
    /// The left, top, right and bottom of each rectangle of the shape that has the most.
    finest: Vec<[f64; 4]>,
}

/// Each object's dictionary and unpacked stream. A byte is held as the sign with its number.
fn objects(bytes: &[u8]) -> HashMap<String, (String, String)> {
    let signs = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let file = signs(bytes);
    let object = |text: &str| {
        let (before, body) = text.split_once(" 0 obj\n")?;
        let (dictionary, packed) = body.split_once("\nstream\n").unwrap_or((body, ""));
        let (packed, mut stream): (Vec<u8>, _) = (packed.chars().map(|sign| sign as u8).collect(), Vec::new());
        if dictionary.contains("/FlateDecode") {
            flate2::read::ZlibDecoder::new(packed.as_slice()).read_to_end(&mut stream).unwrap();
        }
        Some((before.rsplit('\n').next()?.to_owned(), (dictionary.to_owned(), signs(&stream))))
    };
    file.split("\nendobj").filter_map(object).collect()
}

/// The object's number that follows a key.
fn linked<'a>(dictionary: &'a str, key: &str) -> &'a str {
    dictionary.split_once(&format!("{key} ")).unwrap().1.split(' ').next().unwrap()
}

/// The bytes of the string that starts here, after its `(`.
fn literal(signs: &mut std::str::Chars<'_>) -> Vec<u32> {
    let (mut bytes, mut depth) = (Vec::new(), 0);
    loop {
        let sign = signs.next().unwrap();
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        bytes.push(match sign {
            _ if depth < 0 => return bytes,
            '\\' => match signs.next().unwrap() {
                first @ '0'..='7' => {
                    u32::from_str_radix(&[first].into_iter().chain(signs.take(2)).collect::<String>(), 8).unwrap()
                }
                named => "btn.fr".find(named).map_or(named.into(), |at| at as u32 + 8),
            },
            _ => sign.into(),
        });
    }
}

impl Pdf {
    /// What `document ARGUMENTS` writes.
    pub fn of(desk: &Desk, arguments: &str) -> Pdf {
        desk.ok(&format!("document {arguments} paper.pdf"));
        let objects = objects(&std::fs::read(desk.path("paper.pdf")).unwrap());
        let embedded_fonts = objects.values().filter(|(dictionary, _)| dictionary.contains("/FontFile2")).count();
        let mut pdf = Pdf { pages: Vec::new(), embedded_fonts, finest: Vec::new() };
        let (tree, _) = objects.values().find(|(dictionary, _)| dictionary.contains("/Type/Pages")).unwrap();
        for page in tree.split(['[', ']']).nth(1).unwrap().split(' ').step_by(3) {
            let (fonts, content) =
                (&objects[linked(&objects[page].0, "/Resources")].0, &objects[linked(&objects[page].0, "/Contents")].1);
            let mut text = String::new();
            for drawing in content.split("\nQ") {
                match drawing.split_once(" Tr") {
                    Some((_, shown)) => {
                        let font = &objects[linked(fonts, shown.split(' ').next().unwrap())].0;
                        text += &(line(shown, &objects[linked(font, "/ToUnicode")].1) + " ");
                    }
                    None => pdf.take_shape(drawing),
                }
            }
            pdf.pages.push(text.replace('\u{a0}', " "));
        }
        pdf
    }

    fn take_shape(&mut self, drawing: &str) {
        let words: Vec<&str> = drawing.split_whitespace().collect();
        let corners = words.windows(9).filter(|words| words[2] == "m");
        let shape: Vec<[f64; 4]> = corners.map(|words| [0, 1, 6, 7].map(|at| words[at].parse().unwrap())).collect();
        if shape.len() > self.finest.len() {
            self.finest = shape;
        }
    }

    #[track_caller]
    pub fn holds(&self, parts: &[&str]) -> &Pdf {
        let text = self.pages.concat();
        parts.iter().for_each(|part| assert!(text.contains(part), "`{part}` is not in: {text}"));
        self
    }

    /// The fields of the payment QR code, if there is one.
    pub fn payment(&self) -> Option<Vec<String>> {
        let [left, top, _, bottom] = *self.finest.first().filter(|_| self.finest.len() > 100)?;
        let module = |length: f64| (length / (bottom - top)).round() as usize;
        let size = module(self.finest.last()?[3] - top);
        let mut dark = vec![vec![false; size]; size];
        for [from, row, until, _] in &self.finest {
            dark[module(row - top)][module(from - left)..module(until - left)].fill(true);
        }
        let (_, link) = rqrr::Grid::new(rqrr::SimpleGrid::from_func(size, |x, y| dark[y][x])).decode().unwrap();
        let data = link.strip_prefix("https://qr.bank.gov.ua/").unwrap();
        assert!(data.len() <= 475, "{}", data.len());
        let bytes = URL_SAFE_NO_PAD.decode(data).unwrap();
        let encoding = if bytes.starts_with(b"BCD\n003\n2") { encoding_rs::WINDOWS_1251 } else { encoding_rs::UTF_8 };
        Some(encoding.decode(&bytes).0.split('\n').map(String::from).collect())
    }
}

fn line(shown: &str, table: &str) -> String {
    let (mut signs, mut bytes) = (shown.split_once(" Tm").unwrap().1.chars(), Vec::new());
    while let Some(sign) = signs.next().filter(|sign| *sign != ']') {
        if sign == '(' {
            bytes.extend(literal(&mut signs));
        } else if sign == '<' {
            let digits: Vec<u32> = signs.by_ref().map_while(|digit| digit.to_digit(16)).collect();
            bytes.extend(digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]));
        }
    }
    let sign = |pair: &[u32]| {
        let (_, entry) = table.split_once(&format!("\n<{:02X}{:02X}> <", pair[0], pair[1])).unwrap();
        char::from_u32(u32::from_str_radix(&entry[..4], 16).unwrap()).unwrap()
    };
    bytes.chunks(2).map(sign).collect()
}
