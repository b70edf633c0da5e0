//! What the operator did during the last frame. Nothing here is timed: answers come by `input`.

use std::path::PathBuf;

use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;

use super::Step;

#[derive(Resource, Default)]
pub struct Desk {
    pub size_px: [f32; 2],
    pub focused: bool,
    /// Each key that went down or up, named as in `ArrowLeft` or `KeyQ`.
    pub key_events: Vec<(String, bool)>,
    /// Each press or repeat, in order, with the text that it types. Composed text has no key.
    pub strokes: Vec<(Option<KeyCode>, String)>,
    pub click_px: Option<[f32; 2]>,
    pub dropped_file: Option<PathBuf>,
}

impl Desk {
    pub fn pressed(&self, key: KeyCode) -> bool {
        self.strokes.iter().any(|(code, _)| *code == Some(key))
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Desk>().add_systems(Update, read_desk.in_set(Step::ReadDesk));
}

fn read_desk(
    mut desk: ResMut<Desk>,
    window: Single<&Window>,
    mut keys: MessageReader<KeyboardInput>,
    mut composed: MessageReader<Ime>,
    mut drops: MessageReader<FileDragAndDrop>,
    mouse: Res<ButtonInput<MouseButton>>,
) {
    *desk = Desk {
        size_px: window.physical_size().as_vec2().to_array(),
        focused: window.focused,
        click_px: window
            .physical_cursor_position()
            .filter(|_| mouse.just_pressed(MouseButton::Left))
            .map(Into::into),
        ..default()
    };
    for key in keys.read() {
        if !key.repeat {
            desk.key_events.push((format!("{:?}", key.key_code), key.state.is_pressed()));
        }
        // A Space that is held since the last screen must not press this one's button.
        if key.state.is_pressed()
            && !(key.repeat
                && matches!(key.key_code, KeyCode::Space | KeyCode::Enter | KeyCode::Escape))
        {
            desk.strokes
                .push((Some(key.key_code), key.text.as_deref().unwrap_or_default().to_owned()));
        }
    }
    for event in composed.read() {
        if let Ime::Commit { value, .. } = event {
            desk.strokes.push((None, value.clone()));
        }
    }
    for event in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = event {
            desk.dropped_file = Some(path_buf.clone());
        }
    }
}
