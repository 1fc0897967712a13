//! Whole numbers, as spreadsheets, programs and typesetters write them.

/// Why a text is not read as a whole number, and what to do.
pub type Refusal = (&'static str, &'static str);

const NOT_WHOLE: Refusal = ("is not a whole number", "Write each priority in digits alone, such as 12.");
const TOO_LONG: Refusal = ("is over the limit of 18 digits", "Number the priorities afresh.");
const GROUPED: Refusal =
    ("may or may not have a separator of thousands", "Write each priority in digits alone, such as 1000.");
const ROUNDED: Refusal =
    ("may have been rounded when it was saved", "Format the cells as whole numbers, and save the file again.");
const LISTED: Refusal = (
    "has a bracket, and a list in brackets may be a tier or a stack",
    "Write a row for each tier without brackets, top row first, with 0 for a free slot.",
);

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a text reads like `1,000`, `1.000` or `12 500`, which mean different things in different countries.
pub fn is_grouped(text: &str) -> bool {
    let mut groups = text.split([',', '.', '\'', '’', ' ', '\u{a0}', '\u{2009}', '\u{202f}']);
    let head = groups.next().unwrap_or_default();
    let is_head = (1..=3).contains(&head.len()) && head.len() < text.len() && is_digits(head) && !head.starts_with('0');
    is_head && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// Reads `3`, `+3`, `−3`, `３`, `3.0`, `3,00` or `3.000e+00`.
pub fn parse(text: &str) -> Result<i64, Refusal> {
    if let Ok(number) = text.parse() {
        return Ok(number);
    }
    let plain = |c: char| match c {
        '−' | '–' => '-',
        '０'..='９' => char::from(b'0' + (c as u32 - '０' as u32) as u8),
        _ => c,
    };
    let text: String = text.chars().map(plain).collect();
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
    if text.contains(['[', ']', '{', '}']) {
        return Err(LISTED);
    } else if is_grouped(unsigned) {
        return Err(GROUPED);
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let shift = usize::from(exponent.parse::<u8>().map_err(|_| NOT_WHOLE)?);
    let (raised, rest) = fraction.split_at_checked(shift).unwrap_or((fraction, ""));
    if whole.is_empty() || !is_digits(whole) || !is_digits(raised) || rest.bytes().any(|digit| digit != b'0') {
        return Err(NOT_WHOLE);
    }
    // A spreadsheet shows 123456789012 as 1.23457E+11, and saves it so. Nobody rounds a small number to one digit.
    if shift > raised.len() && (!fraction.is_empty() || shift > 5) {
        return Err(ROUNDED);
    }
    let sign = &text[..text.len() - unsigned.len()];
    format!("{sign}{whole}{raised:0<shift$}").parse().map_err(|_| TOO_LONG)
}
