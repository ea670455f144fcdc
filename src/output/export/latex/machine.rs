//! Draws a machine in LaTeX's own `picture`, which needs no package.
//!
//! The shapes stand where the text drawing has its cells. Coordinates are in points, and the y axis
//! points up.
//!
//! A *site* is where a node stands, and a *track* is an arrow: a *stem* from the node to the label,
//! and from there a *wire* to each target, with a *joint* where two wires part. A node is *bare* if
//! the text drawing has no box around it. A *mark* says whether a run has yet to reach a node or an
//! arrow, has passed it, or is at it.

use super::pages::Boxed;
use super::setter::{Setter, check_width};
use crate::output::picture::diagram::{Diagram, Joint, Site, Track};
use crate::output::picture::grid::Point;
use crate::output::{Drawing, Emphasis, Line, Refused, Tone};

/// The width and the height of a cell.
const COLUMN: f64 = 5.6;
const ROW: f64 = 13.0;
/// Half the height of the thin frame around a node that has no box in the text drawing.
const BARE_HALF_HEIGHT: f64 = 6.0;

impl Setter {
    pub(super) fn drawing(&self, drawing: &Drawing) -> Result<Boxed, Refused> {
        let diagram = &drawing.diagram;
        check_width(diagram.columns)?;
        let width = diagram.columns as f64 * COLUMN;
        let height = diagram.rows as f64 * ROW;
        let mut code = format!("{{\\unitlength=1pt\\begin{{picture}}({width:.1},{height:.1})\n");
        if let Some(entry) = &diagram.entry {
            code += &arrow(diagram, entry, Emphasis::Passed);
        }
        for (_, track, mark) in drawing.tracks() {
            code += &self.track(diagram, track, mark)?;
        }
        for site in &diagram.sites {
            code += &self.site(diagram, site, drawing.mark_of(site))?;
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: diagram.rows + 2, is_heading: false })
    }

    fn track(&self, diagram: &Diagram, track: &Track, mark: Emphasis) -> Result<String, Refused> {
        let mut code = pen(mark).to_owned();
        code += &lines(&positions(diagram, &track.stem), mark);
        for wire in &track.wires {
            code += &arrow(diagram, wire, mark);
        }
        if !track.label.is_empty() {
            let (start, y) = position(diagram, track.label_start());
            let columns = Line::text(&track.label).width() as f64;
            code +=
                &self.centred_label(&track.label, (start + (columns - 1.0) * COLUMN / 2.0, y))?;
        }
        if let Some((joint, point)) = track.joint {
            let (x, y) = position(diagram, point);
            let sign = match joint {
                Joint::Split => "\\bigcirc",
                Joint::Fork => "\\blacklozenge",
            };
            code += &format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){{${sign}$}}}}\n");
        }
        Ok(code)
    }

    fn site(&self, diagram: &Diagram, site: &Site, mark: Emphasis) -> Result<String, Refused> {
        let (left, y) = position(diagram, (site.row, site.left));
        let width = (site.width - 1) as f64 * COLUMN;
        let x = left + width / 2.0;
        let height = 2.0 * if site.is_boxed { ROW } else { BARE_HALF_HEIGHT };
        let mut code = pen(mark).to_owned();
        // A double border is a second, smaller box inside the first.
        for inset in [0.0, 4.0].into_iter().take(site.role.borders()) {
            let frame = format!("\\framebox({:.1},{:.1}){{}}", width - inset, height - inset);
            code += &format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){{{frame}}}}}\n");
        }
        Ok(code + &self.centred_label(&site.name, (x, y))?)
    }

    fn centred_label(&self, text: &str, (x, y): (f64, f64)) -> Result<String, Refused> {
        let code = self.cell(&Line::new(text, Tone::Formula))?.code;
        Ok(format!("\\put({x:.1},{y:.1}){{\\makebox(0,0){{\\small {code}}}}}\n"))
    }
}

/// The x and y of the middle of a cell.
fn position(diagram: &Diagram, (row, column): Point) -> (f64, f64) {
    ((column as f64 + 0.5) * COLUMN, ((diagram.rows - row) as f64 - 0.5) * ROW)
}

fn positions(diagram: &Diagram, line: &[Point]) -> Vec<(f64, f64)> {
    line.iter().map(|&point| position(diagram, point)).collect()
}

/// Draws a wire with its arrowhead.
fn arrow(diagram: &Diagram, wire: &[Point], mark: Emphasis) -> String {
    let mut points = positions(diagram, wire);
    // The wire ends in the middle of a bare node's row, so it is taken back to the frame.
    if let [.., (_, y_before), (_, y)] = &mut points[..]
        && diagram.ends_unboxed(wire)
    {
        *y += BARE_HALF_HEIGHT.copysign(*y_before - *y);
    }
    lines(&points, mark) + &arrowhead(&points)
}

/// The commands that set the thickness of lines.
fn pen(mark: Emphasis) -> &'static str {
    if mark == Emphasis::Now { "\\thicklines\\linethickness{1.4pt}" } else { "\\thinlines" }
}

/// Draws a line through these corners. That of a rule which has not fired has a dash every 3
/// points.
fn lines(points: &[(f64, f64)], mark: Emphasis) -> String {
    let mut code = String::new();
    for pair in points.windows(2) {
        let (from_x, from_y) = pair[0];
        let (to_x, to_y) = pair[1];
        // Each piece is drawn from its lower or left end.
        let x = from_x.min(to_x);
        let y = from_y.min(to_y);
        let across = (from_x - to_x).abs();
        let up = (from_y - to_y).abs();
        let (step_x, step_y, length) = if across > up { (1, 0, across) } else { (0, 1, up) };
        let direction = format!("({step_x},{step_y})");
        code += &if mark == Emphasis::Ahead {
            let dashes = (length / 3.0).ceil();
            format!(
                "\\multiput({x:.1},{y:.1})({},{}){{{dashes}}}{{\\line{direction}{{1.2}}}}\n",
                3 * step_x,
                3 * step_y
            )
        } else {
            format!("\\put({x:.1},{y:.1}){{\\line{direction}{{{length:.1}}}}}\n")
        };
    }
    code
}

/// Draws the arrowhead at the end of a line. No line enters a node from the right.
fn arrowhead(points: &[(f64, f64)]) -> String {
    let [.., (x_before, y_before), (x, y)] = *points else { return String::new() };
    let direction = if (x - x_before).abs() > (y - y_before).abs() {
        "1,0"
    } else if y > y_before {
        "0,1"
    } else {
        "0,-1"
    };
    format!("\\put({x:.1},{y:.1}){{\\vector({direction}){{0}}}}\n")
}
