//! Parsers beside people.

use crate::study::{Row, Study, having, number, only};

const LB: &str = "母が/野菜を/買った/かごに/丁寧に/入れた";
const CTRL: &str = "兄が/花瓶を/割った/ことに/母が/気づいた";
const EB: &str = "姉が/財布を/拾った/少年に/お礼を/言った";

fn study() -> Study {
    let study = Study::empty();
    let table = format!(
        "id,condition,sentence,heads\nl,LB,{LB},6 6 4 6 6 0\nc,CTRL,{CTRL},3 3 4 6 6 0\n\
         e,EB,{EB},6 3 4 6 6 0\nf,filler,猫が/魚を/食べた,3 3 0\n"
    );
    study.write("small.csv", table);
    study.simulate(20, &["small.csv"]);
    study
}

fn conllu(sentence: &str, heads: &str, margins: &str) -> String {
    let tokens = (1..).zip(sentence.split('/').zip(heads.split(' ')));
    let line = |(id, (text, head))| {
        format!("{id}\t{text}\t_\t_\t_\t_\t{head}\tdep\t_\tBunsetuBILabel=B|SpaceAfter=No\n")
    };
    format!("# margins = {margins}\n{}\n", tokens.map(line).collect::<String>())
}

#[test]
fn answers_are_matched_by_text_and_compared_with_peoples() {
    let study = study();
    let answers = [
        conllu("関係ない/文", "2 0", "1:1"),
        conllu(&format!("{CTRL}。"), "3 3 4 6 6 0", "1:5 2:4 3:3 5:2 7:1"),
        conllu(LB, "6 3 4 6 6 0", "1:6 2:1.5 3:9 4:9 5:9 6:9"),
        conllu(&EB.replace("を/言", "を言"), "5 3 4 5 0", "1:1"),
    ];
    study.write("toy.conllu", answers.concat());
    study.analyze(&["--parser", "<i>toy=toy.conllu"]);

    let items = study.output("parser_items.csv");
    let outcomes = ["c", "l", "e", "f"].map(|id| &*only(&items, &[("id", id)])["outcome"]);
    assert_eq!(outcomes, ["correct", "wrong", "different_segmentation", "missing"]);
    let (trials, conditions) = (study.rows("trials.csv"), study.output("parser_conditions.csv"));
    let lb = only(&conditions, &[("condition", "LB")]);
    let wrong = having(&trials, &[("id", "l"), ("correct", "0")]).len();
    let same = having(&trials, &[("id", "l"), ("response_heads", "6 3 4 6 6 0")]).len();
    assert!(same > 0);
    assert_eq!(
        [number(lb, "people_wrong"), number(lb, "people_same")],
        [wrong as f64, same as f64]
    );
    assert_eq!((&*lb["accuracy"], &*lb["same_as_commonest"]), ("0", "1"));
    assert_eq!(only(&conditions, &[("condition", "EB")])["accuracy"], "");

    // Margins stop at the first error, where they are against the right action.
    let margins = study.output("parser_margins.csv");
    let of_lb: Vec<_> =
        having(&margins, &[("id", "l")]).iter().map(|row| number(row, "margin")).collect();
    assert_eq!((of_lb, margins.len()), (vec![6.0, -1.5], 2 + 5));
    let mean = |rows: &[Row]| {
        only(rows, &[("condition", "LB"), ("step", "2")])["studentized_mean"].clone()
    };
    assert_eq!(mean(&margins), mean(&study.output("steps.csv")));

    let report = study.text("report.html");
    assert!(
        report.contains("different segmentation")
            && report.contains("also &lt;i&gt;toy")
            && !report.contains("<i>toy")
    );
    assert!(study.path("out/charts/margins.svg").exists());
    study.analyze(&[]);
    assert!(
        !study.path("out/charts/margins.svg").exists()
            && study.output("parser_items.csv").is_empty()
    );

    study.write("other.conllu", &answers[0]);
    study.refuses(&["--parser", "toy=other.conllu"], &["other.conllu", "matched by their text"]);
    study.refuses(&["--parser", "toy=absent.knp"], &["--parser toy", "absent.knp"]);
    study.refuses(&["--parser", "toy.conllu"], &["a name and a file"]);
    study.refuses(&["--parser", "a=toy.conllu", "--parser", "a=toy.conllu"], &["given twice"]);
}
