//! The pages between sentences: instructions, the start of a phase, a break and the closing.

use super::feedback;
use crate::experiment::{Plan, Text};
use crate::input::{Device, Side};
use crate::parsing::Choice;
use crate::scene::widgets::face::{Mood, face};
use crate::scene::widgets::{garden, panels, walls};
use crate::scene::words::{self, Controls};
use crate::scene::{Align, Canvas, Rect, palette};
use crate::session::{AfterSet, Phase, Place, Progress, View};

fn own_words(canvas: &mut Canvas, text: &Text) {
    let panel = Rect::new(0.0, 390.0, 1120.0, 610.0);
    canvas.plate(panel, palette::CARD, palette::EDGE, 2.0);
    canvas.paragraph(
        canvas.say(&text.ja, &text.en).trim(),
        panel.grown(-40.0),
        Align::Left,
        38.0,
        palette::INK,
    );
}

pub fn instructions(canvas: &mut Canvas, plan: &Plan, page: usize, controls: Controls) {
    let pages = &plan.settings.instructions;
    match pages.get(page) {
        Some(text) => own_words(canvas, text),
        None => how_to_play(canvas, controls),
    }
    if pages.len() > 1 {
        garden::progress(canvas, "", page + 1, pages.len());
    }
    let starts = page + 1 >= pages.len() && plan.practice.is_empty();
    let (ja, en) = if starts { ("開始", "start") } else { ("次へ", "go on") };
    panels::prompt(canvas, &controls.prompt(canvas, ja, en));
}

fn how_to_play(canvas: &mut Canvas, controls: Controls) {
    canvas.text(
        canvas.say("文の組み立てゲームへようこそ", "Welcome to the sentence garden"),
        [0.0, 100.0],
        52.0,
        palette::INK,
    );
    face(canvas, [0.0, 245.0], 58.0, Mood::Friendly);
    for (x, word) in [(-215.0, "青い"), (215.0, "空")] {
        canvas.plate(Rect::new(x, 245.0, 250.0, 88.0), palette::CARD, palette::INK, 4.0);
        canvas.text(word, [x, 245.0], 50.0, palette::INK);
    }
    let text = canvas.say(
        "顔の左の文節は、右の文節に係る（意味がつながる）でしょうか？\nできるだけ正確に、そして速く答えてください。",
        "Does the phrase left of the face depend on the one to its right?\nAnswer as accurately and as quickly as you can.",
    );
    canvas.paragraph(text, Rect::new(0.0, 385.0, 1140.0, 110.0), Align::Centre, 34.0, palette::INK);
    for side in [Side::Left, Side::Right] {
        let choice: Choice = controls.choice_at(side);
        let (name, meaning) = words::wall(canvas, choice);
        let title = canvas.say(format!("{meaning}：{name}"), format!("{name}: {meaning}"));
        option(
            canvas,
            side,
            (&title, &controls.touch(canvas, side)),
            walls::colour_of(choice),
            false,
        );
    }
    if controls.device == Device::Board {
        let text = canvas.say(
            "答えたら、毎回まん中に戻ってください。",
            "Come back to the middle after each answer.",
        );
        canvas.text(text, [0.0, 676.0], 32.0, palette::INK);
    }
}

/// One of two things to choose between, with the movement that chooses it.
pub fn option(
    canvas: &mut Canvas,
    side: Side,
    (title, how): (&str, &str),
    colour: palette::Colour,
    chosen: bool,
) {
    let rect = Rect::new(side.sign() * 285.0, 550.0, 520.0, 150.0);
    canvas.plate(rect, if chosen { colour } else { palette::CARD }, colour, 4.0);
    let (title_ink, ink) =
        if chosen { (palette::CARD, palette::CARD) } else { (colour, palette::INK) };
    let title = if chosen { format!("● {title}") } else { title.to_owned() };
    canvas.fitted(&title, [rect.x, rect.y - 30.0], 42.0, rect.width - 40.0, title_ink);
    canvas.fitted(how, [rect.x, rect.y + 36.0], 34.0, rect.width - 40.0, ink);
}

pub fn ready(canvas: &mut Canvas, plan: &Plan, place: Place, resumed: bool, controls: Controls) {
    let (number, total) = Progress::count(place, plan);
    let (title, body) = match place.phase {
        _ if resumed => (
            canvas.say("続きから再開します", "Let us go on"),
            canvas.say(
                format!("ここまでの記録は保存されています。\n全{total}文のうち、{number}文目からです。"),
                format!("Everything so far is saved.\nYou will start at sentence {number} of {total}."),
            ),
        ),
        Phase::Practice => (
            canvas.say("練習しましょう", "Time to practise"),
            canvas.say(
                format!("練習は1セット{total}文です。\nまちがえたときは、正しい答えが表示されます。"),
                format!("Sentences in a practice set: {total}.\nAfter a mistake you will see the right tree."),
            ),
        ),
        Phase::Main => (
            canvas.say("ここからが本番です", "Now for the real thing"),
            canvas.say(
                format!("全部で{total}文あります。正しい答えは表示されません。\nできるだけ正確に、そして速く答えてください。"),
                format!("Sentences to go: {total}. The right tree will not be shown.\nAnswer as accurately and as quickly as you can."),
            ),
        ),
    };
    panels::page(canvas, Mood::Friendly, title, &body);
    panels::prompt(canvas, &controls.prompt(canvas, "開始", "start"));
}

pub fn practice_end(
    canvas: &mut Canvas,
    (correct, size): (usize, usize),
    after: AfterSet,
    another: bool,
    controls: Controls,
    main_follows: bool,
) {
    let title = canvas
        .say(format!("{size}文中、{correct}文正解でした"), format!("{correct} of {size} correct"));
    let body = match after {
        AfterSet::Another => {
            canvas.say("もう1セット練習しましょう。", "Let us practise one more set.")
        }
        AfterSet::Choice => "",
        AfterSet::Leave => canvas.say("練習はこれで終わりです。", "That is the end of practice."),
    };
    panels::page(
        canvas,
        if 2 * correct >= size { Mood::Delighted } else { Mood::Friendly },
        &title,
        body,
    );
    if after == AfterSet::Choice {
        let leave = if main_follows {
            canvas.say("本番へ進む", "Start the real thing")
        } else {
            canvas.say("練習を終える", "Finish")
        };
        for (side, title, chosen) in [
            (Side::Left, canvas.say("もう1セット練習", "Practise more"), another),
            (Side::Right, leave, !another),
        ] {
            option(canvas, side, (title, &controls.touch(canvas, side)), palette::ARC, chosen);
        }
    }
    let (ja, en) =
        if after == AfterSet::Choice { ("決定", "confirm") } else { ("次へ", "go on") };
    panels::prompt(canvas, &controls.prompt(canvas, ja, en));
}

pub fn rest(canvas: &mut Canvas, view: &View, controls: Controls) {
    let left = view.plan.main().count().saturating_sub(view.main_done);
    let mut body = canvas.say(format!("残りは{left}文です。"), format!("Sentences to go: {left}."));
    if controls.device == Device::Board {
        body +=
            canvas.say("\nボードから降りて休んでもかまいません。", "\nYou may step off the board.");
    }
    panels::page(canvas, Mood::Resting, canvas.say("ひと休みしましょう", "Take a break"), &body);
    panels::prompt(canvas, &controls.prompt(canvas, "再開", "go on"));
}

pub fn closing(canvas: &mut Canvas, plan: &Plan, controls: Controls, age: f32) {
    let title = canvas.say("お疲れさまでした", "All done");
    let body = match &plan.settings.closing {
        Some(text) => canvas.say(&text.ja, &text.en).trim(),
        None if plan.blocks.is_empty() => {
            canvas.say("練習はこれで終わりです。", "That is the end of practice.")
        }
        None => canvas.say(
            "これで実験は終わりです。担当者に声をかけてください。\nご協力ありがとうございました。",
            "That is the end. Please call the experimenter.\nThank you for taking part.",
        ),
    };
    feedback::burst(canvas, [0.0, 190.0], 146.0, age);
    panels::page(canvas, Mood::Delighted, title, body);
    panels::prompt(canvas, &controls.prompt(canvas, "終了", "close"));
}
