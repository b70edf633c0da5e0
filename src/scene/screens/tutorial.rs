//! The tutorial: the game itself, with a coach who says what is happening.

use super::play;
use crate::exhibition::Aid;
use crate::parsing::{Action, Choice};
use crate::scene::canvas::ease;
use crate::scene::widgets::aid::Shown;
use crate::scene::widgets::diagram::Diagram;
use crate::scene::widgets::{garden, panels, walls};
use crate::scene::words::{self, Controls};
use crate::scene::{Align, Canvas, Rect, palette};
use crate::session::tutorial::{LESSON_COUNT, Lesson};
use crate::session::{ActionRecord, Moment, Trial};
use crate::time::Micros;

pub fn draw(
    canvas: &mut Canvas,
    lesson: &Lesson,
    controls: Controls,
    lean: f32,
    (now, age): (Micros, f32),
) {
    garden::progress(canvas, canvas.say("遊び方", "Tutorial"), lesson.index + 1, LESSON_COUNT);
    let shown = Shown { sentence: &lesson.sentence, aid: canvas.say(None, Some(Aid::Gloss)) };
    match &lesson.trial {
        None => dependencies(canvas, shown, age),
        Some(trial) => {
            play::draw(canvas, shown, trial, controls, lean, now);
            let (text, edge) = match (trial.moment(), trial.actions().last()) {
                (Moment::Finished { .. }, _) => {
                    (summary(canvas, lesson.index).into(), palette::RIGHT)
                }
                (Moment::Animating { .. }, Some(last)) => {
                    (narration(canvas, shown, last), palette::EDGE)
                }
                (Moment::Opening, _) => (String::new(), palette::EDGE),
                _ => question(canvas, shown, lesson, trial, controls),
            };
            panels::speech(canvas, &text, edge);
        }
    }
    if lesson.trial.as_ref().is_none_or(Trial::is_finished) {
        panels::prompt(canvas, &controls.prompt(canvas, "次へ", "go on"));
    }
}

fn dependencies(canvas: &mut Canvas, shown: Shown, age: f32) {
    canvas.text(
        canvas.say("「係る」とは？", "What is a dependency?"),
        [0.0, 122.0],
        52.0,
        palette::INK,
    );
    let diagram = Diagram::draw(canvas, shown, Rect::new(0.0, 305.0, 1080.0, 270.0), 58.0);
    diagram.arcs(canvas, shown.sentence.tree.heads(), |dependent| {
        (palette::ARC, 6.0, ease(age / 0.7 - dependent as f32 + 0.4))
    });
    let text = canvas.say(
        "文は「文節」というまとまりに分かれます。\n最後以外の文節は、後ろの文節のどれか一つに「係り」ます。\n「白い→犬が」「犬が→追いかけた」のように、\n続けて読むと意味がつながる相手が、係り先です。",
        "A sentence is a row of phrases. Each but the last\ndepends on exactly one later phrase: the one it tells you about.\n“White” tells you about the dog.\n“The dog” and “a ball” tell you who chased what.",
    );
    canvas.paragraph(text, Rect::new(0.0, 585.0, 1140.0, 220.0), Align::Centre, 34.0, palette::INK);
}

fn question(
    canvas: &Canvas,
    shown: Shown,
    lesson: &Lesson,
    trial: &Trial,
    controls: Controls,
) -> (String, palette::Colour) {
    let (machine, right) = (trial.machine(), trial.expected());
    let top = machine.stack_top().unwrap_or(1);
    let (dependent, head) =
        (shown.quoted(canvas, top), shown.quoted(canvas, machine.queue_front()));
    let asked = canvas.say(
        format!("{dependent}は{head}に係りますか？"),
        format!("Does {dependent} depend on {head}?"),
    );
    // The last lesson is the player's own, until they need help.
    if lesson.index + 1 == LESSON_COUNT && !lesson.mistaken {
        let uncovered = trial.actions().last().is_some_and(|last| last.action == Action::Reduce);
        let hint = if uncovered {
            canvas.say(
                "スタックで待っていた文節が、顔のとなりに戻ってきました。",
                "The phrase that waited on the stack is back beside the face.",
            )
        } else {
            canvas.say("今度は自分で考えてみましょう。", "This time, decide for yourself.")
        };
        return (format!("{hint}\n{asked}"), palette::INK);
    }
    let true_head = shown.quoted(canvas, shown.sentence.tree.heads()[top - 1]);
    let (wall, how) =
        (words::wall(canvas, right).0, controls.touch(canvas, controls.side_of(right)));
    let answer = match right {
        Choice::Reduce => {
            canvas.say("はい、意味がつながります。".into(), "Yes: the two belong together.".into())
        }
        Choice::Shift => canvas.say(
            format!("いいえ、係り先は後ろの{true_head}です。"),
            format!("No: it goes with {true_head}, further on."),
        ),
    };
    let again = if lesson.mistaken { canvas.say("もう一度。", "Try again. ") } else { "" };
    let advice = canvas.say(format!("{how}と {wall} です。"), format!("{how} for {wall}."));
    let gap = canvas.say("", " ");
    (format!("{again}{asked}\n{answer}{gap}{advice}"), walls::colour_of(right))
}

fn narration(canvas: &Canvas, shown: Shown, last: &ActionRecord) -> String {
    let (top, front) =
        (shown.quoted(canvas, last.stack_top.unwrap_or(1)), shown.quoted(canvas, last.queue_front));
    match last.action {
        Action::DefaultShift => canvas.say(
            format!("左のスタックが空のときは、何もしなくてかまいません。\nキューの先頭の{front}が、自動で左へ移ります。"),
            format!("When the stack on the left is empty, you need do nothing:\n{front} moves there by itself."),
        ),
        Action::DefaultReduce => canvas.say(
            format!("右のキューが残り一つのときも、自動です。\n{top}は、最後の{front}に係ります。"),
            format!("With one phrase left in the queue, it is automatic too:\n{top} must depend on {front}."),
        ),
        Action::Shift => canvas.say("正解！ 係り先は、あとで決めます。", "Right! Its turn will come later.").into(),
        Action::Reduce => canvas.say("正解！ 矢印でつながりました。", "Right! An arc joins them.").into(),
    }
}

fn summary(canvas: &Canvas, lesson: usize) -> &'static str {
    match lesson {
        1 => canvas.say(
            "できました！ 顔の左の文節が右の文節に係るなら REDUCE。\n係った文節は、係り先の下にぶら下がります。",
            "Well done! If the phrase left of the face depends on the one to its right, REDUCE. It then hangs under its head.",
        ),
        2 => canvas.say(
            "できました！ 係らないなら SHIFT。\n左の文節はスタックに残り、係り先が来るのを待ちます。",
            "Well done! If it does not depend, SHIFT.\nIt stays on the stack and waits for its head.",
        ),
        _ => canvas.say(
            "これで全部です！ この先は、まちがえても文の最後まで進みます。\n矢印がすべて合っていれば OK、一つでも違うと NG です。",
            "That is all! From now on, play goes on past a mistake.\nYou get OK if every arc is right, and NG if any is not.",
        ),
    }
}
