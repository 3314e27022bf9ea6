//! Fits text into a picture without a font at hand. Widths are those of DejaVu Sans, rounded up: few fonts are wider.

use unicode_width::UnicodeWidthChar;

/// The most lines of a label, and their greatest width in ems.
const LABEL_LINES: usize = 6;
const LABEL_EMS: f64 = 15.0;

/// Replaces what XML forbids, what a terminal obeys, and what reorders the text around it.
pub(super) fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    })
}

fn advance(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | ':' | ';' | '\'' | '|' => 0.33,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '/' | '\\' | '!' => 0.42,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' | '_' => 0.63,
        _ if c.is_ascii() => 0.76,
        _ => [0.0, 0.78, 1.1][c.width().unwrap_or(1).min(2)],
    }
}

/// The width of the widest line, in ems.
pub(super) fn ems(lines: &[String]) -> f64 {
    lines.iter().map(|line| line.chars().map(advance).sum()).fold(0.0, f64::max)
}

/// The lines of a node's or an edge's label.
pub(super) fn label(text: &str) -> Vec<String> {
    wrap(text, LABEL_EMS, LABEL_LINES)
}

/// Breaks at spaces where it can. What does not fit in `most` lines becomes an ellipsis.
pub(super) fn wrap(text: &str, width: f64, most: usize) -> Vec<String> {
    let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
    for c in visible(text) {
        // A word alone may run over a little: a name reads best in one piece.
        let space = if c == ' ' { Some(line.len()) } else { line.rfind(' ') };
        if used + advance(c) > if space.is_some() { width } else { 1.5 * width } {
            if lines.len() + 1 == most {
                line.push('…');
                break;
            }
            let rest = line.split_off(space.unwrap_or(line.len()));
            lines.push(std::mem::replace(&mut line, rest.trim_start().into()));
            used = line.chars().map(advance).sum();
            if c == ' ' {
                continue;
            }
        }
        line.push(c);
        used += advance(c);
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_breaks_at_spaces_then_anywhere_and_then_stops() {
        assert_eq!(wrap("aa bb cc dd", 3.0, 9), ["aa bb", "cc dd"]);
        assert_eq!(wrap("鳥鳥鳥鳥鳥鳥", 3.0, 9), ["鳥鳥鳥鳥", "鳥鳥"]);
        assert_eq!(wrap("aa bb cc dd ee", 3.0, 2), ["aa bb", "cc dd…"]);
        assert_eq!(label("a\n\u{1b}\u{202e}"), ["a \u{fffd}\u{fffd}"]);
    }
}
