//! The start screen: the operator's keys and clicks, and what each button does.

mod form;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result, anyhow, bail};
use bevy::prelude::KeyCode;

use self::form::{Form, cycle};
use super::{Demo, Desk, Lab, Mode, Running, Turn};
use crate::analysis;
use crate::input::{Device, Signal, Timed, clock};
use crate::live::{self, InputChoice, Launch, Request};
use crate::results::Participant;
use crate::scene::Canvas;
use crate::scene::screens::start::{self, Item, Message};
use crate::session::Input;
use crate::time::Micros;

/// The key that ended a session reaches the window a frame later, and must not act here.
const DEAF: Micros = Micros::from_ms(400);

pub struct Start {
    form: Form,
    focus: Item,
    message: Option<Message>,
    /// The id that the operator has been warned of, and may now use.
    warned_of: Option<Participant>,
    /// What the devices have said, which the next session's journal should hold too.
    notices: Vec<String>,
    signals: Option<Receiver<live::Message>>,
    analysis: Option<JoinHandle<Result<PathBuf>>>,
    listening_from: Micros,
    /// Until the operator uses another key, Space is a participant's, and must not start the next session.
    just_back: bool,
}

impl Start {
    pub fn new(results: PathBuf, experiment: Option<PathBuf>) -> Self {
        let mut start = Self::showing(Form::new(results));
        experiment.iter().for_each(|path| start.form.offer(path));
        start.choose_experiment(0);
        start
    }

    fn showing(form: Form) -> Self {
        let (notices, listening_from) = (Vec::new(), Micros::ZERO);
        Self {
            form,
            focus: Item::Run,
            message: None,
            warned_of: None,
            notices,
            signals: None,
            analysis: None,
            listening_from,
            just_back: false,
        }
    }

    pub fn come_back(&mut self, outcome: Result<Option<String>>) {
        self.form.read_results();
        self.just_back = true;
        (self.focus, self.signals, self.listening_from) = (Item::Run, None, clock::now() + DEAF);
        self.message =
            outcome.map_or_else(|error| Some(trouble(&error)), |news| news.map(Message::News));
    }

    fn choose_experiment(&mut self, step: isize) {
        self.message = self.form.choose_experiment(step).err().map(|error| trouble(&error));
    }

    fn change(&mut self, lab: &mut Lab, step: isize) {
        match self.focus {
            Item::Experiment => self.choose_experiment(step),
            Item::Monitor => {
                let index = lab.options.monitor.map_or(0, |number| number.get() - 1);
                lab.options.monitor = NonZero::new(cycle(index, step, lab.monitors.len()) + 1);
            }
            Item::Sound => lab.sounds.on = !lab.sounds.on,
            item if item.is_button() => {
                self.focus = Item::BUTTONS
                    [cycle(item as usize - Item::FIELDS.len(), step, Item::BUTTONS.len())]
            }
            item => self.form.change(item, step),
        }
    }

    fn device(&self, lab: &Lab) -> Result<Device> {
        let board = lab.devices.board.as_ref().is_some_and(|board| board.is_connected());
        let gamepad = lab.devices.gamepads.as_ref().is_some_and(|pads| pads.connected().is_some());
        let say = |ja, en| self.form.say(ja, en);
        match self.form.input() {
            InputChoice::Auto | InputChoice::Board if board => Ok(Device::Board),
            InputChoice::Auto | InputChoice::Keyboard => Ok(Device::Keyboard),
            InputChoice::Gamepad if gamepad => Ok(Device::Gamepad),
            InputChoice::Gamepad => bail!(say(
                "ゲームパッドが見つかりません。接続してください。",
                "No gamepad was found. Plug one in."
            )),
            InputChoice::Board => bail!(say(
                "ボードが接続されていません。電源ボタンを押してください。つながらないときは gardenpath board doctor で原因を調べられます。",
                "The board is not connected. Press its power button. If that does not help, `gardenpath board doctor` finds out why."
            )),
        }
    }

    /// Gives the mode that the focused button starts, if it starts one.
    fn press(&mut self, lab: &mut Lab) -> Result<Option<Box<dyn Mode>>> {
        let form = &self.form;
        let mut launch = match self.focus {
            Item::Run => {
                let participant: Participant =
                    form.participant.parse().map_err(|why| anyhow!("{why}"))?;
                let simulated = lab.devices.is_virtual(self.device(lab)?);
                if form.has_run(&participant)
                    && self.warned_of.replace(participant.clone()).as_ref() != Some(&participant)
                {
                    bail!(form.say(
                        format!("{participant} の記録はすでにあります。続きは「再開」、別の記録として始めるならもう一度「実験開始」を押してください。前の記録は残ります。"),
                        format!("{participant} has been run before. Press Resume to go on, or Run again for a new session. The old one is kept.")
                    ));
                }
                let (experiment, results, language) = (
                    form.experiment().map(PathBuf::from),
                    form.results.clone(),
                    Some(form.language),
                );
                Launch::new(
                    &Request {
                        experiment,
                        participant,
                        results,
                        seed: None,
                        language,
                        practice: true,
                        pilot: form.pilot,
                        simulated,
                    },
                    || Ok(()),
                )?
            }
            Item::Practise => Launch::practice(form.experiment(), Some(form.language))?,
            Item::Resume => {
                let session = form.unfinished().context(
                    form.say("中断した記録はありません。", "There is no unfinished session."),
                )?;
                let device = self.device(lab)?;
                if form.input() == InputChoice::Auto
                    && session.device.is_some_and(|used| used != device)
                {
                    bail!(form.say(
                        "この記録は別の入力装置で始めたものです。その装置を接続するか、「入力装置」で使うものを選んでください。",
                        "That session was played with another device. Connect it, or choose the device to use under Input."
                    ));
                }
                Launch::resume(&session.folder, lab.devices.is_virtual(device))?
            }
            Item::Demo => {
                return Ok(Some(Box::new(Demo::new(
                    &lab.devices,
                    self.device(lab)?,
                    form.language,
                    &form.results,
                    None,
                )?)));
            }
            Item::Analyse if self.analysis.is_none() => {
                let (results, out) = form.analysis_folders()?;
                self.message =
                    Some(Message::News(form.say("分析しています…", "Analysing…").into()));
                self.analysis =
                    Some(thread::spawn(move || analysis::analyze_with_defaults(&results, &out)));
                return Ok(None);
            }
            _ => return Ok(None),
        };
        launch.notices.splice(0..0, self.notices.drain(..));
        Ok(Some(Box::new(Running::new(launch, self.device(lab)?))))
    }

    /// Returns whether a button was pressed.
    fn operate(&mut self, lab: &mut Lab, desk: &Desk, canvas: &Canvas) -> bool {
        if let Some(path) = &desk.dropped_file {
            self.form.offer(path);
            self.choose_experiment(0);
        }
        let click = desk.click_px.map(|pixel| canvas.point_at(pixel));
        if let Some((item, [x, _])) =
            click.and_then(|at| Some((Item::all().find(|item| item.rect().contains(at))?, at)))
        {
            self.focus = item;
            if item.is_button() {
                return true;
            }
            self.change(lab, if x < item.rect().left() + 50.0 { -1 } else { 1 });
        }
        for (key, text) in &desk.strokes {
            let typing = self.focus == Item::Participant;
            // The buttons are one row, which is entered at Run.
            let row = (self.focus as usize).min(Item::FIELDS.len());
            let to_row = |step| {
                Item::all().nth(cycle(row, step, Item::FIELDS.len() + 1)).unwrap_or(Item::Run)
            };
            self.just_back &= *key == Some(KeyCode::Space);
            match key {
                _ if self.just_back => {}
                Some(KeyCode::ArrowUp) => self.focus = to_row(-1),
                Some(KeyCode::ArrowDown | KeyCode::Tab) => self.focus = to_row(1),
                Some(KeyCode::ArrowLeft) => self.change(lab, -1),
                Some(KeyCode::ArrowRight) => self.change(lab, 1),
                Some(KeyCode::Escape) => self.focus = Item::Quit,
                Some(KeyCode::Enter | KeyCode::NumpadEnter | KeyCode::Space)
                    if self.focus.is_button() =>
                {
                    return true;
                }
                Some(KeyCode::Enter | KeyCode::NumpadEnter) => self.focus = Item::Run,
                Some(KeyCode::Space) if !typing => self.change(lab, 1),
                Some(KeyCode::Backspace) => {
                    self.focus = Item::Participant;
                    self.form.erase();
                }
                _ if !text.is_empty() && !text.contains(char::is_control) => {
                    self.focus = Item::Participant;
                    self.form.type_text(text);
                }
                _ => {}
            }
        }
        false
    }

    fn hear_news(&mut self, lab: &Lab) {
        for message in self.signals.get_or_insert_with(|| lab.devices.line.listen().1).try_iter() {
            if let live::Message::Input(Timed {
                value: Input::Signal(Signal::Notice(text)), ..
            }) = message
            {
                self.message = Some(Message::Trouble(text.clone()));
                self.notices.push(text);
            }
        }
        if let Some(analysis) = self.analysis.take_if(|analysis| analysis.is_finished()) {
            let report = analysis
                .join()
                .unwrap_or_else(|_| Err(anyhow!("the analysis stopped unexpectedly")));
            self.message = Some(report.map_or_else(
                |error| trouble(&error),
                |report| {
                    let (opened, path) = (open::that_detached(&report).is_ok(), report.display());
                    Message::News(match opened {
                        true => self.form.say(
                            format!("レポートをブラウザーで開きます：{path}"),
                            format!("The report is opening in a browser: {path}"),
                        ),
                        false => self.form.say(
                            format!("レポートをブラウザーで開いてください：{path}"),
                            format!("Open the report in a browser: {path}"),
                        ),
                    })
                },
            ));
        }
    }

    fn input_state(&self, lab: &Lab) -> String {
        let say = |ja: &str, en: &str| self.form.say(ja, en).to_owned();
        let board = match lab.devices.board.as_ref().filter(|board| board.is_connected()) {
            Some(board) => {
                let battery = board
                    .battery()
                    .map(|battery| format!("{} {}/4", say("、電池", ", battery"), battery.bars));
                say("バランスボード：接続済み", "Balance Board: connected")
                    + &battery.unwrap_or_default()
            }
            None => say("バランスボード：未接続", "Balance Board: not connected"),
        };
        match (self.form.input(), self.device(lab).ok()) {
            (InputChoice::Auto, Some(Device::Board)) => {
                format!("{}{board}", say("自動 → ", "Automatic → "))
            }
            (InputChoice::Auto, _) => say(
                "自動 → キーボード（ボードは未接続）",
                "Automatic → keyboard (no board is connected)",
            ),
            (InputChoice::Board, _) => board,
            (InputChoice::Keyboard, _) => {
                format!("{} ({})", say("キーボード", "Keyboard"), lab.keyboard.path().name())
            }
            (InputChoice::Gamepad, _) => {
                let name = lab.devices.gamepads.as_ref().and_then(|pads| pads.connected());
                say("ゲームパッド：", "Gamepad: ")
                    + &name.unwrap_or_else(|| say("未接続", "not connected"))
            }
        }
    }
}

fn trouble(error: &anyhow::Error) -> Message {
    Message::Trouble(format!("{error:#}"))
}

impl Mode for Start {
    fn frame(&mut self, lab: &mut Lab, desk: &Desk, canvas: &mut Canvas) -> Turn {
        self.hear_news(lab);
        let pressed = clock::now() >= self.listening_from && self.operate(lab, desk, canvas);
        let next = if pressed {
            self.press(lab).inspect_err(|error| self.message = Some(trouble(error))).ok().flatten()
        } else {
            None
        };
        let (form, number) = (&self.form, lab.options.monitor.map_or(1, NonZero::get));
        let values = Item::FIELDS.map(|item| match item {
            Item::Input => self.input_state(lab),
            Item::Monitor => format!(
                "{number} / {}　{}",
                lab.monitors.len().max(1),
                lab.monitors.get(number - 1).map_or("", String::as_str)
            ),
            Item::Sound => {
                if lab.sounds.on { form.say("あり", "On") } else { form.say("なし", "Off") }.into()
            }
            item => form.value(item),
        });
        canvas.language = form.language;
        let message = self.message.clone().unwrap_or_else(|| Message::News(form.overview()));
        start::draw(canvas, &values, self.focus, form.unfinished().is_some(), &message);
        match next {
            Some(mode) => Turn::Visit(
                Box::new(std::mem::replace(self, Self::showing(self.form.clone()))),
                mode,
            ),
            None if pressed && self.focus == Item::Quit => Turn::End,
            None => Turn::Stay,
        }
    }

    fn is_for_operator(&self) -> bool {
        true
    }
}
