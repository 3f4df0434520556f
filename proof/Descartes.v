(** Descartes' rule of signs, with multiplicities, after a Möbius transform. *)

From Aqir Require Export Polynomials.
Local Open Scope R_scope.

(** The most terms of alternating sign that can be picked, if the first has the given sign. *)
Fixpoint picks (positive : bool) (q : list R) : nat :=
  match q with
  | [] => O
  | c :: q => if Rlt_dec 0 (if positive then c else - c)
              then S (picks (negb positive) q) else picks positive q
  end.

(** One more than the number of sign changes, and 0 for the zero polynomial. *)
Definition runs (q : list R) : nat := Nat.max (picks true q) (picks false q).

Ltac by_signs := simpl; repeat destruct Rlt_dec; simpl; try lia; exfalso; nra.

Lemma picks_close q : (picks true q <= S (picks false q) /\ picks false q <= S (picks true q))%nat.
Proof. induction q; by_signs. Qed.

Lemma picks_times_linear r q : 0 < r -> forall c,
  let p := times_linear r c q in
  ((0 < c)%R -> picks false q < picks true p)%nat /\
  ((c < 0)%R -> picks true q < picks false p)%nat /\
  (picks true q <= picks true p)%nat /\ (picks false q <= picks false p)%nat.
Proof.
  intro R. induction q as [|d q IH]; intro c; [repeat split; intros; by_signs|].
  destruct (IH d) as (P & N & ? & ?), (picks_close (times_linear r d q)).
  destruct (Rtotal_order d 0) as [D|[D|D]]; [specialize (N D)| |specialize (P D)];
    repeat split; intros; by_signs.
Qed.

Lemma runs_times_linear r q : 0 < r ->
  (0 < runs (times_linear r 0 q) -> 0 < runs q < runs (times_linear r 0 q))%nat.
Proof.
  intro R. unfold runs. induction q as [|d q IH]; [by_signs|].
  destruct (picks_times_linear r q R d) as (P & N & _).
  destruct (Rtotal_order d 0) as [D|[->|D]]; [specialize (N D)| |specialize (P D)];
    cbn [picks times_linear negb]; repeat destruct Rlt_dec; try lia; exfalso; nra.
Qed.

(** At most n entries of the list are in the set. *)
Inductive at_most (set : R -> Prop) : list R -> nat -> Prop :=
| at_most_nil n : at_most set [] n
| at_most_skip r l n : ~ set r -> at_most set l n -> at_most set (r :: l) n
| at_most_take r l n : at_most set l n -> at_most set (r :: l) (S n).

Lemma at_most_more set l m : at_most set l m -> forall n, (m <= n)%nat -> at_most set l n.
Proof.
  induction 1; intros k ?; [constructor|constructor; auto|].
  destruct k; [lia|]. apply at_most_take, IHat_most. lia.
Qed.

Lemma at_most_none (set : R -> Prop) l : (forall r, ~ set r) -> at_most set l 0.
Proof. intro. induction l; constructor; auto. Qed.

Lemma at_most_union (a b c : R -> Prop) l : (forall r, In r l -> c r -> a r \/ b r) ->
  forall m n, at_most a l m -> at_most b l n -> at_most c l (m + n).
Proof.
  induction l as [|r l IH]; intros U m n A B; [constructor|].
  specialize (IH (fun s I => U s (in_cons _ _ _ I))). specialize (U r (in_eq _ _)).
  inversion_clear A; inversion_clear B; [apply at_most_skip; [tauto|auto]|..];
    (eapply at_most_more; [apply at_most_take, IH; eassumption|lia]).
Qed.

Lemma at_most_subset (a b : R -> Prop) l n : at_most a l n -> (forall r, b r -> a r) ->
  at_most b l n.
Proof. induction 1; intro; [constructor|apply at_most_skip|apply at_most_take]; auto. Qed.

Lemma at_most_all set l n : at_most set l n -> Forall set l -> (length l <= n)%nat.
Proof. induction 1; intro F; inversion_clear F; simpl; [lia|easy|auto with arith]. Qed.

Section Moebius.
  Variables a b c d : R.

  (** r is (a t + b) / (c t + d) for some positive t. *)
  Definition reached (r : R) : Prop := (a - r * c) * (b - r * d) < 0.

  Lemma continuous_linears l : continuity (fun t => linears l (a * t + b) (c * t + d)).
  Proof. induction l; simpl; continuous. Qed.

  (** Each root that is reached is divided out, which takes away a sign change. *)
  Lemma descartes_step l : forall p h n, continuity h ->
    (forall t, eval p t = linears l (a * t + b) (c * t + d) * h t) ->
    (0 < runs p <= S n)%nat -> at_most reached l n.
  Proof.
    induction l as [|r l IH]; intros p h n C E V; [constructor|]. simpl in E.
    destruct (Rlt_dec ((a - r * c) * (b - r * d)) 0) as [In|Out].
    - assert (A : a - r * c <> 0) by nra.
      pose (s := - (b - r * d) / (a - r * c)).
      assert (B : s * (a - r * c) = - (b - r * d)) by (unfold s; now field).
      assert (P : 0 < s).
      { clearbody s. revert In B. generalize (a - r * c) (b - r * d). intros u v ? ?.
        assert (0 < s * (u * u)) by nra. nra. }
      assert (L : forall t, a * t + b - r * (c * t + d) = (t - s) * (a - r * c)) by (intro; lra).
      destruct (divide s p) as [g G]; [intros ->; cbv in V; lia|].
      replace (eval p s) with 0 in G by (rewrite E, L; ring).
      pose proof (runs_times_linear s g P) as W. rewrite <- G in W.
      destruct n; [lia|].
      apply at_most_take, (IH g (fun t => (a - r * c) * h t)); [continuous| |lia].
      apply (cancel _ _ s); [apply continuous_eval| |].
      + apply continuity_mult; [apply continuous_linears|continuous].
      + intro t. specialize (E t). rewrite G, <- form_1, times_linear_form, form_1, L in E. lra.
    - apply at_most_skip; auto.
      apply (IH p (fun t => (a * t + b - r * (c * t + d)) * h t)); auto; [continuous|].
      intro. rewrite E. ring.
  Qed.

  Theorem descartes q l g p n : splits q l g ->
    (forall t, eval p t = form q (a * t + b) (c * t + d)) -> runs p = S n -> at_most reached l n.
  Proof.
    intros S E V. apply (descartes_step l p (fun t => form g (a * t + b) (c * t + d))); [| |lia].
    - apply continuous_form; continuous.
    - intro. now rewrite E.
  Qed.
End Moebius.
