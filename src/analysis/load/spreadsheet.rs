//! What a spreadsheet does to ids that look like numbers or dates, and undoing it.

use unicode_normalization::UnicodeNormalization;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Whether a spreadsheet may have made, or may change, this text: `007`, `1E3`, `2-Jan`, `TRUE`.
pub fn is_convertible(text: &str) -> bool {
    let text: String = match text.is_ascii() {
        true => text.to_ascii_lowercase(),
        false => text.nfkc().flat_map(char::to_lowercase).collect(),
    };
    let is_date_or_exponent = |word: &str| {
        ["", "e", "t", "am", "pm", "年", "月", "日"].contains(&word)
            || word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(word))
    };
    let mut words = text.split(|character: char| !character.is_alphabetic());
    ["true", "false"].contains(&&*text)
        || text.contains(|character: char| character.is_ascii_digit())
            && words.all(is_date_or_exponent)
}

fn number(text: &str) -> Option<f64> {
    let text: String = text.nfkc().collect();
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A form that is the same before and after a spreadsheet has read the text as a number.
pub fn converted(text: &str) -> String {
    number(text).map_or_else(|| text.to_owned(), |number| number.to_string())
}

/// Whether `cell` is `original`, or what a spreadsheet could have made of it. An id that the
/// researcher replaced with another is neither.
pub fn comes_from(cell: &str, original: &str) -> bool {
    if cell == original {
        return true;
    }
    match number(cell).zip(number(original)) {
        // Scientific notation keeps as few as three digits.
        Some((a, b)) if cell.contains(['E', 'e']) => (a - b).abs() <= 0.005 * b.abs(),
        Some((a, b)) => (a - b).abs() <= 1e-14 * b.abs(),
        None => is_convertible(original) && is_convertible(cell),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_what_a_spreadsheet_makes_of_an_id() {
        for (original, cell) in [
            ("007", "7"),
            ("００７", "7"),
            ("1E3", "1.00E+03"),
            ("1E3", "1,00E+03"),
            ("1E3", "1000"),
            ("123456789012", "1.23E+11"),
            ("1-2", "2-Jan"),
            ("1-2", "1月2日"),
            ("MAR1", "2026-03-01"),
            ("true", "TRUE"),
        ] {
            assert!(comes_from(cell, original), "{original} became {cell}");
        }
    }

    #[test]
    fn a_new_name_is_not_a_conversion() {
        for (original, cell) in
            [("007", "12"), ("007", "S1"), ("P01", "1"), ("山田", "7"), ("inf", "nan")]
        {
            assert!(!comes_from(cell, original), "{original} was renamed {cell}");
        }
    }
}
