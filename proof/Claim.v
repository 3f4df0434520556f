(** What a certificate claims. To trust the theorem [check_sound], read this file alone. *)

From Coq Require Export List QArith Qreals Reals Sorted.
Export ListNotations.
Local Open Scope R_scope.

Record root := { low : Q; high : Q; multiplicity : positive }.

(** Coefficients ascend, and [None] is an infinite end of the range. *)
Record claim := { coefficients : list Q; range : option Q * option Q; roots : list root }.

Fixpoint eval (p : list R) (x : R) : R :=
  match p with [] => 0 | a :: rest => a + x * eval rest x end.

Definition value (c : claim) : R -> R := eval (map Q2R (coefficients c)).

Definition inside (r : root) (x : R) : Prop := Q2R (low r) <= x <= Q2R (high r).

Definition in_range (c : claim) (x : R) : Prop :=
  match fst (range c) with Some a => Q2R a <= x | None => True end /\
  match snd (range c) with Some b => x <= Q2R b | None => True end.

(** f is (y - x)^m times a polynomial that is not zero at x. *)
Definition has_order (f : R -> R) (x : R) (m : nat) : Prop :=
  exists g, eval g x <> 0 /\ forall y, f y = (y - x) ^ m * eval g y.

Definition holds (c : claim) : Prop :=
  (* The polynomial is not zero. *)
  Exists (fun a => Q2R a <> 0) (coefficients c) /\
  (* The intervals ascend, are disjoint, and lie in the range. *)
  StronglySorted (fun r s => Q2R (high r) < Q2R (low s)) (roots c) /\
  (forall r x, In r (roots c) -> inside r x -> in_range c x) /\
  (* Each holds exactly one distinct root, with that multiplicity. *)
  (forall r, In r (roots c) -> exists x,
     inside r x /\ has_order (value c) x (Pos.to_nat (multiplicity r)) /\
     forall y, inside r y -> (value c y = 0 <-> y = x)) /\
  (* The range holds no other. *)
  (forall x, in_range c x -> value c x = 0 -> exists r, In r (roots c) /\ inside r x).
