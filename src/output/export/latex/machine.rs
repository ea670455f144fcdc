//! The drawing of a machine in LaTeX's own `picture`, which needs no package.

use super::pages::Boxed;
use super::{Setter, fits};
use crate::output::picture::diagram::Joint;
use crate::output::picture::grid::Point;
use crate::output::{Drawing, Emphasis, Line, Refused, Tone};

const COLUMN: f64 = 5.6;
const ROW: f64 = 13.0;
/// Half the height of a node that has no box of its own.
const PILL: f64 = 6.0;

impl Setter {
    pub(super) fn drawing(&self, drawing: &Drawing) -> Result<Boxed, Refused> {
        let diagram = &drawing.diagram;
        fits(diagram.columns)?;
        let at = |(row, column): Point| {
            ((column as f64 + 0.5) * COLUMN, ((diagram.rows - row) as f64 - 0.5) * ROW)
        };
        let label = |text: &str, (x, y): (f64, f64)| -> Result<String, Refused> {
            let code = self.cell(&Line::new(text, Tone::Formula))?.code;
            Ok(format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){{\\small {code}}}}}\n"))
        };
        let arrow = |wire: &[Point], mark| {
            let mut points: Vec<_> = wire.iter().copied().map(at).collect();
            if let [.., before, end] = &mut points[..]
                && diagram.ends_unboxed(wire)
            {
                end.1 += PILL.copysign(before.1 - end.1);
            }
            lines(&points, mark) + &head(&points)
        };
        let width = diagram.columns as f64 * COLUMN;
        let height = diagram.rows as f64 * ROW;
        let mut code = format!("{{\\unitlength=1pt\\begin{{picture}}({width:.1},{height:.1})\n");
        code.extend(diagram.entry.iter().map(|entry| arrow(entry, Emphasis::Passed)));
        for (_, track, mark) in drawing.tracks() {
            code += pen(mark);
            code += &lines(&track.stem.iter().copied().map(at).collect::<Vec<_>>(), mark);
            code.extend(track.wires.iter().map(|wire| arrow(wire, mark)));
            if !track.label.is_empty() {
                let (x, y) = at(track.label_start());
                code += &label(
                    &track.label,
                    (x + (Line::text(&track.label).width() as f64 - 1.0) * COLUMN / 2.0, y),
                )?;
            }
            if let Some((joint, point)) = track.joint {
                let (x, y) = at(point);
                let sign = if joint == Joint::Split { "\\bigcirc" } else { "\\blacklozenge" };
                code += &format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){{${sign}$}}}}\n");
            }
        }
        for site in &diagram.sites {
            let (left, y) = at((site.row, site.left));
            let width = (site.width - 1) as f64 * COLUMN;
            let x = left + width / 2.0;
            let height = 2.0 * if site.is_boxed { ROW } else { PILL };
            code += pen(drawing.mark_of(site));
            for inset in [0.0, 4.0].into_iter().take(site.role.borders()) {
                let width = width - inset;
                let height = height - inset;
                code += &format!(
                    "\\put({x:.1},{y:.1}){{\\makebox(0,0){{\\framebox({width:.1},{height:.1}){{}}}}}}\n"
                );
            }
            code += &label(&site.name, (x, y))?;
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: diagram.rows + 2, is_heading: false })
    }
}

fn pen(mark: Emphasis) -> &'static str {
    if mark == Emphasis::Now { "\\thicklines\\linethickness{1.4pt}" } else { "\\thinlines" }
}

/// A rule that has not fired is dotted.
fn lines(points: &[(f64, f64)], mark: Emphasis) -> String {
    let mut code = String::new();
    for pair in points.windows(2) {
        let x = pair[0].0.min(pair[1].0);
        let y = pair[0].1.min(pair[1].1);
        let across = (pair[0].0 - pair[1].0).abs();
        let up = (pair[0].1 - pair[1].1).abs();
        let (slope, length) = if across > up { ((1, 0), across) } else { ((0, 1), up) };
        let direction = format!("({},{})", slope.0, slope.1);
        code += &if mark == Emphasis::Ahead {
            let dashes = (length / 3.0).ceil();
            format!(
                "\\multiput({x:.1},{y:.1})({},{}){{{dashes}}}{{\\line{direction}{{1.2}}}}\n",
                3 * slope.0,
                3 * slope.1
            )
        } else {
            format!("\\put({x:.1},{y:.1}){{\\line{direction}{{{length:.1}}}}}\n")
        };
    }
    code
}

fn head(points: &[(f64, f64)]) -> String {
    let [.., before, (x, y)] = *points else { return String::new() };
    let direction = if (x - before.0).abs() > (y - before.1).abs() {
        "1,0"
    } else if y > before.1 {
        "0,1"
    } else {
        "0,-1"
    };
    format!("\\put({x:.1},{y:.1}){{\\vector({direction}){{0}}}}\n")
}
