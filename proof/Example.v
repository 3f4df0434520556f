(** A theorem about a polynomial of your own. In an empty folder, with PROOF as the path of this one:

    aqir roots "x^5 - x - 1" --certificate quintic.json
    python3 $PROOF/translate.py quintic.json > Quintic.v
    cp $PROOF/Example.v .
    coqc -Q "$($PROOF/build)" Aqir Quintic.v
    coqc -Q "$($PROOF/build)" Aqir Example.v

    The statement is written here, so neither aqir nor translate.py is trusted. *)

From Coq Require Import Lra.
From Aqir Require Import Claim.
Require Import Quintic.
Local Open Scope R_scope.

Theorem quintic : exists r, 1.1673039782 < r < 1.1673039783 /\ forall x, x ^ 5 - x - 1 = 0 <-> x = r.
Proof.
  assert (same : forall x, x ^ 5 - x - 1 = value the_claim x).
  { intro. unfold value. simpl. unfold Q2R. simpl. field. }
  destruct certified as (_ & _ & _ & each & others).
  destruct (each _ (or_introl eq_refl)) as (r & bounds & _ & only).
  exists r. split.
  - revert bounds. unfold inside, Q2R. simpl. lra.
  - intro x. rewrite same. split.
    + intro zero. destruct (others x) as (? & [<-|[]] & ?); [easy..|]. now apply only.
    + intros ->. now apply only.
Qed.
