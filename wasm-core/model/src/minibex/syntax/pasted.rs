//! What copying from a paper leaves behind that would still be read, but as something else.

use super::cursor::Cursor;
use crate::minibex::error::{Fault, Result};
use crate::minibex::lexer::{Keyword, Kind, ends_line};
use crate::minibex::source::Span;

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

impl Cursor<'_, '_> {
    /// Looks at the number here, which comes after the number at `left` and one operator. Where that is a printed
    /// multiplication sign, copying may have flattened `2×10⁻³` or `2×10³`, or the sign may be a raised decimal point.
    pub(super) fn doubt_product(&mut self, left: Span) -> Result<()> {
        let (sign, right) = (self.source.slice(self.previous.span), self.text());
        if self.previous.kind != Kind::Star || sign.is_ascii() {
            return Ok(());
        }
        let (whole, factor) = (left.join(self.token.span), self.source.excerpt(left));
        let exponent = self.source.text[whole.end..].strip_prefix(['-', '−', '–']).unwrap_or_default();
        let exponent = &exponent[..exponent.find(|c| !is_digit(c)).unwrap_or(exponent.len()).min(4)];
        let is_tight = left.end + sign.len() == self.token.span.start;
        let is_point = sign == "·" && is_tight && factor.chars().all(is_digit) && right != "10";
        let shown = self.source.excerpt(whole);
        if right == "10" && !exponent.is_empty() {
            let message = format!("`{shown}-{exponent}` may be a power of ten whose exponent is no longer raised");
            let remedy = format!("write {factor}e-{exponent} for the power, or {factor}*10-{exponent} to subtract");
            return Err(Fault::new(whole, message).remedy(remedy));
        } else if is_point && (factor == "0" || right.starts_with('0')) {
            let message = format!("the dot in `{shown}` may be a decimal point or a multiplication sign");
            return Err(Fault::new(whole, message).remedy("write . for the one, or * for the other"));
        } else if is_point {
            self.warnings.add(whole, || format!("`{shown}` is read as a product; a decimal point is written ."));
        } else if let [b'1', b'0', digit @ b'2'..=b'9'] = right.as_bytes() {
            let message = || format!("`{shown}` is read as it stands; if 10^{} was meant, write that", *digit as char);
            self.warnings.add(whole, message);
        }
        Ok(())
    }

    /// What looks like an equation's number here, such as `(3)` or `(2.1a)`, and the next character but for spaces.
    fn equation_number(&self) -> Option<(Span, char)> {
        let may_follow = matches!(self.previous.kind, Kind::Semicolon | Kind::Keyword(Keyword::Constraints));
        if !may_follow || self.token.kind != Kind::OpenParen {
            return None;
        }
        let inside = &self.source.text[self.token.span.end..];
        let rest = inside.trim_start_matches(|c| is_digit(c) || c == '.');
        let rest = rest.strip_prefix(|c: char| c.is_ascii_lowercase()).unwrap_or(rest);
        let rest = rest.strip_prefix(')').filter(|_| inside.starts_with(is_digit))?;
        let next = rest.chars().find(|&c| ends_line(c) || !c.is_whitespace()).unwrap_or('\n');
        Some((Span { start: self.token.span.start, end: self.source.text.len() - rest.len() }, next))
    }

    /// Passes an equation's number between a statement and the end of its line. Left there, it would become the first
    /// term of a next line that starts with a sign.
    pub(super) fn skip_equation_number(&mut self) {
        let is_last = |&(_, next): &(Span, char)| ends_line(next) && !self.starts_line();
        let Some((label, _)) = self.equation_number().filter(is_last) else { return };
        let message = || format!("`{}` was taken for an equation's number, and skipped", self.source.excerpt(label));
        self.warnings.add(label, message);
        while self.token.span.start < label.end {
            self.advance();
        }
    }

    /// Within a vector, or in front of a sign, the same may well be a term.
    pub(super) fn doubt_equation_number(&mut self) {
        if let Some((label, _)) = self.equation_number().filter(|&(_, next)| ends_line(next) || "+-−–".contains(next))
        {
            let shown = || self.source.excerpt(label);
            self.warnings
                .add(label, || format!("`{}` is read as a term; remove it if it numbers an equation", shown()));
        }
    }
}
