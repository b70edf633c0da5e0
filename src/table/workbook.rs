//! Records from a sheet of an xlsx workbook.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx};
use csv::StringRecord;

use super::header::{SEARCHED_ROWS, Search, is_blank};
use super::reader::MAX_COLUMNS;
use super::{Limits, Place, Problem, quoted};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) struct Sheet {
    pub name: String,
    /// The rows that have something in them, with their numbers.
    pub rows: Vec<(u64, StringRecord)>,
    /// Later sheets that have the required columns too.
    pub rivals: Vec<String>,
}

fn damaged(error: impl Display) -> String {
    format!("cannot read this as an xlsx workbook ({error}); save it again as xlsx or CSV UTF-8")
}

fn too_large(limits: Limits) -> String {
    let limit = limits.bytes >> 20;
    format!("unpacked, the workbook holds more than the limit of {limit} MB; split it up")
}

/// The sheet called `wanted`, or else the first visible one that has the required columns.
pub(super) fn read(
    file: &[u8],
    place: &Place,
    wanted: Option<&str>,
    required: &[&str],
    limits: Limits,
) -> Result<Sheet, Problem> {
    let fail = |message| place.problem(message);
    check_unpacked_size(file, limits).map_err(fail)?;
    let mut book = Xlsx::new(Cursor::new(file)).map_err(damaged).map_err(fail)?;
    let sheets = book.sheets_metadata().to_vec();
    let candidates = sheets.iter().filter(|sheet| match wanted {
        Some(wanted) => sheet.name == wanted,
        None => sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
    });
    if let (Some(wanted), 0) = (wanted, candidates.clone().count()) {
        let names: Vec<_> = sheets.iter().map(|sheet| quoted(&sheet.name)).collect();
        let names = names.join(", ");
        return Err(fail(format!("there is no sheet {}; there are {names}", quoted(wanted))));
    }

    let mut search = Search::new(required);
    let mut found = Vec::new();
    for sheet in candidates {
        let top = rows(&mut book, &sheet.name, SEARCHED_ROWS, limits).map_err(fail)?;
        if top.iter().any(|(_, record)| search.is_header(record)) {
            found.push(sheet.name.clone());
        }
    }
    if found.is_empty() {
        return Err(fail(search.failure()));
    }
    let name = found.remove(0);
    // One row past the limit is enough for the reader to refuse the table.
    let most = limits.rows.saturating_add(SEARCHED_ROWS + 1);
    let rows = rows(&mut book, &name, most, limits).map_err(fail)?;
    Ok(Sheet { name, rows, rivals: found })
}

/// calamine unpacks without a limit, and the sizes that an archive declares can be false.
fn check_unpacked_size(file: &[u8], limits: Limits) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > limits.bytes.into()) {
        return Err(too_large(limits));
    }
    let mut room = limits.bytes;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room.saturating_add(1)), &mut io::sink());
        room = room.checked_sub(size.map_err(damaged)?).ok_or_else(|| too_large(limits))?;
    }
    Ok(())
}

/// Reads cell by cell, since calamine's ranges allocate every cell up to the furthest one used.
fn rows(
    book: &mut Book,
    sheet: &str,
    most: usize,
    limits: Limits,
) -> Result<Vec<(u64, StringRecord)>, String> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut rows = Vec::new();
    let (mut number, mut record) = (0, StringRecord::new());
    // A long string that many cells share is small in the file and large here.
    let mut room = limits.bytes;
    while rows.len() < most {
        let cell = cells.next_cell().map_err(damaged)?;
        let position = cell.as_ref().map(|cell| cell.get_position());
        if position.is_none_or(|(row, _)| row != number) {
            if !is_blank(&record) {
                rows.push((u64::from(number) + 1, record.iter().collect()));
            }
            record.clear();
        }
        let (Some(cell), Some((row, column))) = (cell, position) else { break };
        number = row;
        let (text, column) = (text(cell.get_value()), column as usize);
        if text.is_empty() {
            continue;
        }
        if column >= MAX_COLUMNS {
            let row = u64::from(row) + 1;
            return Err(format!("row {row} has a cell past the limit of {MAX_COLUMNS} columns"));
        }
        let gap = column.checked_sub(record.len()).ok_or_else(|| damaged("cells out of order"))?;
        let size = text.len() + gap * size_of::<usize>();
        room = room.checked_sub(size as u64).ok_or_else(|| too_large(limits))?;
        record.extend(std::iter::repeat_n("", gap).chain([&*text]));
    }
    Ok(rows)
}

fn text<'a>(value: &'a DataRef) -> Cow<'a, str> {
    let text = match value {
        DataRef::Empty => "",
        DataRef::SharedString(text) => text,
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text,
        DataRef::Bool(true) => "TRUE",
        DataRef::Bool(false) => "FALSE",
        DataRef::Int(number) => return number.to_string().into(),
        DataRef::Float(number) => return number.to_string().into(),
        DataRef::Error(error) => return error.to_string().into(),
        DataRef::DateTime(date) => {
            return match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                }
            }
            .into();
        }
    };
    if text.contains('\r') { text.replace("\r\n", "\n").into() } else { text.into() }
}
