//! Short tones, made here and played on a thread of their own. A computer without sound is silent.

use std::f32::consts::TAU;
use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, Sender};

use crate::parsing::Choice;
use crate::session::Trial;

const RATE: NonZero<u32> = NonZero::new(44_100).unwrap();

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sound {
    /// Depends on the wall touched, never on whether that was right.
    Answer(Choice),
    Right,
    Wrong,
}

impl Sound {
    fn samples(self) -> Vec<f32> {
        let (notes_hz, seconds): (&[f32], f32) = match self {
            Self::Answer(Choice::Shift) => (&[587.3], 0.12),
            Self::Answer(Choice::Reduce) => (&[784.0], 0.12),
            Self::Right => (&[659.3, 784.0, 1046.5], 0.13),
            Self::Wrong => (&[311.1, 261.6], 0.2),
        };
        let length = (seconds * RATE.get() as f32) as usize;
        let note = |&hz: &f32| {
            (0..length).map(move |index| {
                let (time, left) =
                    (index as f32 / RATE.get() as f32, 1.0 - index as f32 / length as f32);
                let tone = (TAU * hz * time).sin() + 0.25 * (2.0 * TAU * hz * time).sin();
                0.2 * tone * (time / 0.004).min(1.0) * left * left
            })
        };
        notes_hz.iter().flat_map(note).collect()
    }
}

pub struct Sounds {
    pub on: bool,
    player: Option<Sender<Sound>>,
    /// The trial as last heard: its actions, and whether it was finished.
    heard: (usize, bool),
}

impl Sounds {
    pub fn new(on: bool) -> Self {
        Self { on, player: None, heard: (0, false) }
    }

    /// Sounds what has happened in `trial` since the last frame. Without `verdict`, its end is silent.
    pub fn follow(&mut self, trial: Option<&Trial>, verdict: bool) {
        let sound = self.news(trial).filter(|sound| verdict || matches!(sound, Sound::Answer(_)));
        if self.on {
            let player = self.player.get_or_insert_with(|| {
                let (player, sounds) = mpsc::channel();
                std::thread::spawn(move || play(&sounds));
                player
            });
            // With no sound device the thread has ended.
            let _ = sound.map(|sound| player.send(sound));
        }
    }

    fn news(&mut self, trial: Option<&Trial>) -> Option<Sound> {
        let now = trial.map_or((0, false), |trial| (trial.actions().len(), trial.is_finished()));
        let (taken, finished) = std::mem::replace(&mut self.heard, now);
        let trial = trial?;
        if trial.is_finished() && !finished {
            return Some(if trial.is_correct() { Sound::Right } else { Sound::Wrong });
        }
        let answer =
            trial.actions().get(taken..)?.iter().rfind(|record| record.response.is_some())?;
        Some(Sound::Answer(answer.action.effect()))
    }
}

fn play(sounds: &Receiver<Sound>) {
    // Otherwise ALSA prints a page of complaints on a computer without a sound card.
    #[cfg(target_os = "linux")]
    let _complaints = alsa::Output::local_error_handler();
    let quiet = |builder: rodio::DeviceSinkBuilder| {
        builder.with_error_callback(|_| ()).open_sink_or_fallback()
    };
    let Ok(mut device) = rodio::DeviceSinkBuilder::from_default_device().and_then(quiet) else {
        return;
    };
    device.log_on_drop(false);
    for sound in sounds {
        device.mixer().add(rodio::buffer::SamplesBuffer::new(
            NonZero::<u16>::MIN,
            RATE,
            sound.samples(),
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Device;
    use crate::session::tests::{Story, plan};

    #[test]
    fn each_answer_and_each_verdict_sounds_once() {
        let (mut story, mut sounds) = (Story::new(plan(0), Device::Keyboard), Sounds::new(false));
        story.jump();
        let mut heard = Vec::new();
        for _ in 0..4 {
            story.watch();
            story.answer(500, Choice::Reduce);
            heard.extend((0..2).filter_map(|_| sounds.news(story.session.view().trial())));
        }
        story.watch();
        heard.extend((0..2).filter_map(|_| sounds.news(story.session.view().trial())));
        assert_eq!(heard, [&[Sound::Answer(Choice::Reduce); 4][..], &[Sound::Wrong]].concat());
    }
}
