//! Which calculi, models and machine a problem has.
//!
//! This is worked out once, from the logic and the signs of the sequent, by the table in
//! `Class::of`. The rest of the program asks these enums and not the logic's name. So a new kind of
//! logic is a new row there, and if it needs a new variant, the compiler lists each `match` that
//! has to learn of it.
//!
//! For example, `a → a` in E has Fitch proofs, frames, and a machine that decides it. `a ∧ b → a`
//! in E has only tableaux and frames.

use super::Problem;
use crate::syntax::formula::{Formula, FormulaId};
use crate::syntax::logic::{Logic, LogicName, Restriction};
use crate::syntax::postulate::Postulates;
use crate::syntax::sequent::Features;

/// The kinds of proof that count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calculi {
    /// R and LR have the paper's sequent derivations, and Fitch proofs.
    Sequents,
    /// RM has a check of every valuation in a Sugihara chain. R's proofs count too.
    Valuations,
    /// E, T and RW with → alone have tableaux, and Fitch proofs under a restriction on R's rules.
    RestrictedFitch(Restriction),
    /// Everything else below R has only tableaux.
    Tableaux,
}

/// What the oracle's answer about the problem's machine counts for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MachineRole {
    /// There is a run if and only if there is a proof.
    Decides,
    /// The machine is that of a weaker logic, LR. A run is a proof, but a proof may need more.
    Proves,
    /// The machine is that of a stronger logic. With no run there is no proof, but a run proves
    /// nothing.
    Refutes,
    /// No machine is of any use.
    Absent,
}

/// The kinds of countermodel in which a refutation is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelKind {
    /// FDE has a row of its four values, which stands for a frame of two worlds.
    FourValues,
    /// The other logics below R have frames. R's matrices count too, but refute no theorem of R.
    Frames,
    /// R, LR and RM have both.
    FramesAndMatrices,
    /// There are no frames for `!`.
    Matrices,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Class {
    calculi: Calculi,
    machine: MachineRole,
    models: ModelKind,
    /// Whether ∧ distributes over ∨ in the logic, as it does everywhere but in LR.
    has_distribution: bool,
    /// The answer of `Logic::needs_star`, which the tableau search asks for at every step.
    needs_star: bool,
}

impl Class {
    #[rustfmt::skip]
    pub(super) fn of(logic: Logic, features: Features) -> Self {
        use {Calculi::*, LogicName::*, MachineRole::*, ModelKind::*, Restriction::*};
        let only_arrows = features.is_implicational();
        // These are the models of R, LR and RM.
        let of_r = if features.bang { Matrices } else { FramesAndMatrices };
        let (calculi, machine, models) = match logic.kind() {
            LR                      => (Sequents,                   Decides, of_r),
            R if features.lattice() => (Sequents,                   Proves,  of_r),
            R                       => (Sequents,                   Decides, of_r),
            RM                      => (Valuations,                 Proves,  of_r),
            E if only_arrows        => (RestrictedFitch(Necessity), Decides, Frames),
            T if only_arrows        => (RestrictedFitch(Ticket),    Refutes, Frames),
            RW if only_arrows       => (RestrictedFitch(Linearity), Refutes, Frames),
            E | T | RW              => (Tableaux,                   Absent,  Frames),
            B | DW | DJ | DK        => (Tableaux,                   Absent,  Frames),
            TW | EW                 => (Tableaux,                   Absent,  Frames),
            FDE                     => (Tableaux,                   Absent,  FourValues),
        };
        let has_distribution = logic.has_distribution();
        Self { calculi, machine, models, has_distribution, needs_star: logic.needs_star() }
    }
}

impl Logic {
    /// Whether its problems with → alone have Fitch proofs under a restriction.
    pub fn restricts_fitch_rules(self) -> bool {
        // The default features are those of a sequent with no sign but →.
        matches!(Class::of(self, Features::default()).calculi, Calculi::RestrictedFitch(_))
    }
}

impl Problem {
    pub fn calculi(&self) -> Calculi {
        self.class.calculi
    }

    pub fn machine_role(&self) -> MachineRole {
        self.class.machine
    }

    pub fn model_kind(&self) -> ModelKind {
        self.class.models
    }

    /// Whether its logic lacks one of R's postulates. Then R's proofs do not count for it.
    pub fn is_below_r(&self) -> bool {
        match self.calculi() {
            Calculi::Sequents | Calculi::Valuations => false,
            Calculi::RestrictedFitch(_) | Calculi::Tableaux => true,
        }
    }

    /// Whether its proofs are the paper's sequent derivations, which are runs of the paper's
    /// machine.
    pub fn has_sequents(&self) -> bool {
        match self.calculi() {
            Calculi::Sequents => true,
            Calculi::Valuations | Calculi::RestrictedFitch(_) | Calculi::Tableaux => false,
        }
    }

    /// Whether a Fitch proof counts for it.
    pub fn has_fitch_proofs(&self) -> bool {
        match self.calculi() {
            Calculi::Sequents | Calculi::Valuations | Calculi::RestrictedFitch(_) => true,
            Calculi::Tableaux => false,
        }
    }

    /// How its logic narrows R's Fitch rules, if it has Fitch proofs below R.
    pub fn restriction(&self) -> Option<Restriction> {
        match self.calculi() {
            Calculi::RestrictedFitch(restriction) => Some(restriction),
            Calculi::Sequents | Calculi::Valuations | Calculi::Tableaux => None,
        }
    }

    /// Whether a frame can refute it.
    pub fn has_frames(&self) -> bool {
        match self.model_kind() {
            ModelKind::FourValues | ModelKind::Frames | ModelKind::FramesAndMatrices => true,
            ModelKind::Matrices => false,
        }
    }

    /// Why it can have no tableau, if it cannot. A tableau shows that no frame refutes a sequent,
    /// so it proves only where frames are all the models that there are.
    pub fn lack_of_tableaux(&self) -> Option<&'static str> {
        if !self.has_distribution() {
            return Some("LR has no tableaux, since frames distribute");
        }
        if !self.has_frames() {
            return Some("there are no frames for !, and so no tableaux");
        }
        None
    }

    /// Whether ∧ distributes over ∨ in its logic.
    pub fn has_distribution(&self) -> bool {
        self.class.has_distribution
    }

    /// Whether distribution can make a difference: the logic has it, and the sequent has ∧ or ∨.
    pub fn distributes(&self) -> bool {
        self.has_distribution() && self.features.lattice()
    }

    /// Whether the order of the hypotheses counts. It does for `⊢` below R, where `A, B ⊢ C` stands
    /// for `A → B → C`, which need not be equivalent to `B → A → C`.
    pub fn is_ordered(&self) -> bool {
        // Only a problem with `⊨` has a `consequence`.
        self.is_below_r() && self.consequence.is_none()
    }

    /// Whether negation is classical and can make a difference to this sequent, as it does to one
    /// with ¬. That is just when `reductio` is a rule.
    pub fn has_classical_negation(&self) -> bool {
        self.has_reductio()
    }

    /// Whether a model needs a classical negation, which in a frame is the star. Some logics prove
    /// more with one even where no ¬ is written.
    pub fn has_star(&self) -> bool {
        self.has_classical_negation() || self.class.needs_star
    }

    /// Whether the logic is below R and asks for a star, though the sequent has no ¬.
    pub fn has_star_without_negation(&self) -> bool {
        self.is_below_r() && self.has_star() && !self.has_classical_negation()
    }

    /// Whether a matrix has to give `f` a value.
    pub fn needs_falsity(&self) -> bool {
        self.features.falsity || self.has_star()
    }

    /// The postulates that its frames meet. Those about the star count only where a frame has one.
    pub fn postulates(&self) -> Postulates {
        let all = self.logic.postulates();
        if self.has_star() {
            return all;
        }
        all.iter().filter(|postulate| !postulate.law().has_star()).collect()
    }

    /// Lists the formulas for which a frame chooses the worlds where they are true. They are the
    /// atoms, and also `f` if there is no star to give it a meaning.
    pub fn variables(&self) -> impl Iterator<Item = FormulaId> {
        // Without a star, the frame is free to choose where `f` is true.
        let is_falsity_like_an_atom = self.features.falsity && !self.has_star();
        let falsity =
            if is_falsity_like_an_atom { self.formulas.find(Formula::Falsity) } else { None };
        self.atoms().chain(falsity)
    }
}
