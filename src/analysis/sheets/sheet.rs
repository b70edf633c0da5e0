//! An output table: each column is declared once, with its unit, its meaning and its value.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::table::cell::{self, BYTE_ORDER_MARK};

pub enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// A cell carried over from the input, which may be a negative number.
    Carried(&'a str),
    Number(f64),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Cell<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<usize> for Cell<'_> {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

macro_rules! number_cells {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Cell<'_> {
            fn from(number: $kind) -> Self {
                Self::Number(number.into())
            }
        }
    )*};
}
number_cells!(f64, f32, u32, u16, bool);

impl<'a, T: Into<Cell<'a>>> From<Option<T>> for Cell<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

pub struct Field<'a> {
    pub name: String,
    pub unit: &'static str,
    pub meaning: String,
    value: Box<dyn Fn(usize) -> Cell<'a> + Sync + 'a>,
}

pub struct Sheet<'a> {
    pub file: &'static str,
    /// What one row is.
    pub row: &'static str,
    pub fields: Vec<Field<'a>>,
    pub len: usize,
}

/// A sheet while its columns are being declared. Rows are small handles, such as references.
pub struct Columns<'a, R> {
    rows: std::sync::Arc<[R]>,
    pub sheet: Sheet<'a>,
}

impl<'a, R: Copy + Send + Sync + 'a> Columns<'a, R> {
    pub fn new(file: &'static str, row: &'static str, rows: impl IntoIterator<Item = R>) -> Self {
        let rows: std::sync::Arc<[R]> = rows.into_iter().collect();
        Self { sheet: Sheet { file, row, fields: Vec::new(), len: rows.len() }, rows }
    }

    pub fn add<C: Into<Cell<'a>>>(
        &mut self,
        name: &str,
        unit: &'static str,
        meaning: &str,
        value: impl Fn(R) -> C + Sync + 'a,
    ) {
        let rows = self.rows.clone();
        let value = Box::new(move |row: usize| value(rows[row]).into());
        self.sheet.fields.push(Field { name: name.into(), unit, meaning: meaning.into(), value });
    }

    /// The column that gives the reason for a row's empty cells.
    pub fn note<C: Into<Cell<'a>>>(&mut self, value: impl Fn(R) -> C + Sync + 'a) {
        self.add(
            "note",
            "text",
            "Why a figure in this row is undefined, and its cell empty.",
            value,
        );
    }
}

impl Sheet<'_> {
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let mut csv = csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(out);
        csv.write_record(self.fields.iter().map(|field| cell::escape(&field.name).into_owned()))?;
        let (mut record, mut digits) = (csv::ByteRecord::new(), Vec::new());
        for row in 0..self.len {
            record.clear();
            for field in &self.fields {
                match (field.value)(row) {
                    Cell::Empty => record.push_field(b""),
                    Cell::Carried(text) if text.parse::<f64>().is_ok() => {
                        record.push_field(text.as_bytes())
                    }
                    Cell::Carried(text) => record.push_field(cell::escape(text).as_bytes()),
                    Cell::Text(text) => record.push_field(cell::escape(&text).as_bytes()),
                    Cell::Number(number) => {
                        record.push_field(spell(number, field.unit == P, &mut digits)?)
                    }
                }
            }
            csv.write_byte_record(&record)?;
        }
        csv.flush()
    }
}

/// The unit of p values, which keep their digits however small they are.
pub const P: &str = "p";

/// Up to nine decimals: enough to check against R, and few enough to hide rounding error.
fn spell(number: f64, is_p: bool, digits: &mut Vec<u8>) -> io::Result<&[u8]> {
    const DECIMALS: usize = 9;
    digits.clear();
    if !number.is_finite() {
        return Ok(digits);
    }
    if number.abs() >= 1e9 || (is_p && number > 0.0 && number < 1e-3) {
        write!(digits, "{number:.9e}")?;
        return Ok(digits);
    }
    // The standard formatter would take most of the time of a large analysis.
    let mut scaled = (number.abs() * 1e9).round() as u64;
    let negative = number < 0.0 && scaled > 0;
    let mut decimals = DECIMALS;
    while decimals > 0 && scaled.is_multiple_of(10) {
        (scaled, decimals) = (scaled / 10, decimals - 1);
    }
    for place in 0.. {
        if place == decimals && place > 0 {
            digits.push(b'.');
        }
        digits.push(b'0' + (scaled % 10) as u8);
        scaled /= 10;
        if scaled == 0 && place >= decimals {
            break;
        }
    }
    digits.extend(negative.then_some(b'-'));
    digits.reverse();
    Ok(digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(number: f64, is_p: bool) -> String {
        String::from_utf8(spell(number, is_p, &mut Vec::new()).unwrap().to_vec()).unwrap()
    }

    #[test]
    fn numbers_are_short_and_never_nan_or_minus_zero() {
        for (number, text) in [
            (0.0, "0"),
            (-1e-13, "0"),
            (100.0, "100"),
            (8_850.125, "8850.125"),
            (-0.05, "-0.05"),
            (2.0 / 3.0, "0.666666667"),
            (3e12, "3.000000000e12"),
            (f64::NAN, ""),
            (f64::INFINITY, ""),
        ] {
            assert_eq!(spelt(number, false), text);
        }
        assert_eq!(spelt(1.5e-20, true), "1.500000000e-20");
    }

    proptest::proptest! {
        #[test]
        fn numbers_read_back(number in -1e6..1e6_f64) {
            let read: f64 = spelt(number, false).parse().unwrap();
            proptest::prop_assert!((read - number).abs() < 1e-9);
        }
    }
}
