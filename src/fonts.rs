//! The fonts of a session: which one draws each character, and how wide it is.

use std::borrow::Cow;
use std::path::PathBuf;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

const EMBEDDED: &[u8] = include_bytes!("../assets/fonts/BIZUDPGothic-Bold.ttf");

#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    /// An index into [`Fonts::files`].
    pub font: usize,
    pub advance_em: f32,
}

/// Fonts in the order in which they are tried.
pub struct Fonts {
    files: Vec<Cow<'static, [u8]>>,
    glyphs: FxHashMap<char, Glyph>,
}

impl Fonts {
    /// The fonts at `paths`, then the embedded one.
    pub fn load(paths: &[PathBuf]) -> Result<Self> {
        let mut fonts = Self { files: Vec::new(), glyphs: FxHashMap::default() };
        for path in paths {
            let context = || format!("cannot read the font {}", path.display());
            let file = std::fs::read(path).with_context(context)?;
            fonts.add(file.into()).with_context(context)?;
        }
        fonts.add(EMBEDDED.into())?;
        Ok(fonts)
    }

    fn add(&mut self, file: Cow<'static, [u8]>) -> Result<()> {
        let face =
            ttf_parser::Face::parse(&file, 0).context("it is not a TrueType or OpenType font")?;
        let font = self.files.len();
        let tables = face.tables().cmap.into_iter().flat_map(|cmap| cmap.subtables);
        for table in tables.filter(|table| table.is_unicode()) {
            table.codepoints(|code| {
                let advance = table
                    .glyph_index(code)
                    .filter(|id| id.0 != 0)
                    .and_then(|id| face.glyph_hor_advance(id));
                if let (Some(character), Some(advance)) = (char::from_u32(code), advance) {
                    let advance_em = f32::from(advance) / f32::from(face.units_per_em());
                    self.glyphs.entry(character).or_insert(Glyph { font, advance_em });
                }
            });
        }
        self.files.push(file);
        Ok(())
    }

    pub fn files(&self) -> &[Cow<'static, [u8]>] {
        &self.files
    }

    /// None when no font has the character.
    pub fn glyph(&self, character: char) -> Option<Glyph> {
        self.glyphs.get(&character).copied()
    }

    pub fn width_em(&self, text: &str) -> f32 {
        text.chars()
            .map(|character| self.glyph(character).map_or(1.0, |glyph| glyph.advance_em))
            .sum()
    }
}
