(** What the checker's fractions, products and transforms mean over the reals. *)

From Aqir Require Export Descartes Checker.
Local Open Scope R_scope.

Definition real (a : bigZ) : R := IZR (BigZ.to_Z a).
Notation reals := (map real).

Lemma real_0 : real 0 = 0. Proof. reflexivity. Qed.
Lemma real_1 : real 1 = 1. Proof. reflexivity. Qed.
Lemma real_2 : real 2 = 2. Proof. reflexivity. Qed.
Lemma real_add a b : real (a + b) = real a + real b.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.
Lemma real_mul a b : real (a * b) = real a * real b.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.
Lemma real_opp a : real (- a) = - real a.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.
Lemma real_abs a : real (BigZ.abs a) = Rabs (real a).
Proof. unfold real. now rewrite BigZ.spec_abs, abs_IZR. Qed.
#[export] Hint Rewrite real_0 real_1 real_2 real_add real_mul real_opp real_abs : real.

Lemma real_ltb a b : reflect (real a < real b) (a <? b)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_ltb, Z.ltb_lt. split; [apply lt_IZR|apply IZR_lt]. Qed.
Lemma real_leb a b : reflect (real a <= real b) (a <=? b)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_leb, Z.leb_le. split; [apply le_IZR|apply IZR_le]. Qed.
Lemma real_eqb a b : reflect (real a = real b) (a =? b)%bigZ.
Proof. apply iff_reflect. rewrite BigZ.spec_eqb, Z.eqb_eq. split; [apply eq_IZR|apply f_equal]. Qed.

Lemma real_den x : real (den x) = IZR (Zpos (Qden x)).
Proof. unfold real, den. now rewrite BigZ.spec_of_Z. Qed.

Lemma den_positive x : 0 < real (den x).
Proof. rewrite real_den. now apply IZR_lt. Qed.

Lemma real_num x : real (num x) = Q2R x * real (den x).
Proof.
  rewrite real_den. unfold real, num, Q2R. rewrite BigZ.spec_of_Z. field. now apply not_0_IZR.
Qed.

Lemma less_spec x y : reflect (Q2R x < Q2R y) (less x y).
Proof.
  pose proof (Rmult_lt_0_compat _ _ (den_positive x) (den_positive y)).
  unfold less. case real_ltb; rewrite !real_mul, !real_num; constructor; nra.
Qed.

Lemma num_nonzero x : negb (num x =? 0)%bigZ = true -> Q2R x <> 0.
Proof. case real_eqb; [easy|]. rewrite real_num, real_0. nra. Qed.

Lemma both (a b : bool) : (a and b) = true <-> a = true /\ b = true.
Proof. now destruct a. Qed.

Local Arguments BigZ.add : simpl never.
Local Arguments BigZ.mul : simpl never.

(** * Products *)

Lemma add_spec x p : forall q, eval (reals (add p q)) x = eval (reals p) x + eval (reals q) x.
Proof. induction p; destruct q; simpl; rewrite ?IHp, ?real_add; ring. Qed.

Lemma multiply_spec x p q : eval (reals (multiply p q)) x = eval (reals p) x * eval (reals q) x.
Proof.
  assert (M : forall a, eval (reals (map (BigZ.mul a) q)) x = real a * eval (reals q) x).
  { intro. induction q; simpl; rewrite ?IHq, ?real_mul; ring. }
  induction p; simpl; [ring|]. rewrite add_spec, M. simpl. rewrite IHp, real_0. ring.
Qed.

Definition at_point (f : factor) : R -> R := eval (reals (polynomial f)).

Fixpoint product_at (fs : list factor) (x : R) : R :=
  match fs with [] => 1 | f :: fs => at_point f x ^ Pos.to_nat (power f) * product_at fs x end.

Lemma product_spec fs x : eval (reals (product fs)) x = product_at fs x.
Proof.
  induction fs as [|f fs IH]; simpl; [rewrite real_1; ring|].
  rewrite Pos2Nat.inj_iter, <- IH.
  induction (Pos.to_nat (power f)) as [|n E]; simpl; [ring|].
  rewrite multiply_spec, E. unfold at_point. ring.
Qed.

Lemma is_multiple_spec s x p : forall q, is_multiple s p q = true ->
  eval (map Q2R p) x = Q2R s * eval (reals q) x.
Proof.
  induction p as [|a p IH]; intros [|b q]; simpl; try easy; [intro; ring|].
  case real_eqb; [|easy]. rewrite !real_mul, !real_num. intros E ->%IH.
  pose proof (Rmult_lt_0_compat _ _ (den_positive a) (den_positive s)).
  replace (Q2R a) with (Q2R s * real b) by nra. ring.
Qed.

(** * Transforms *)

Lemma stretch_spec b q :
  length (fst (stretch b q)) = length q /\ real (snd (stretch b q)) = real b ^ length q /\
  forall x y, form (reals (fst (stretch b q))) x y = form (reals q) x (real b * y).
Proof.
  induction q as [|c q (L & P & F)]; simpl; [easy|]. destruct (stretch b q). simpl in *.
  repeat split; intros; rewrite ?map_length, ?real_mul, ?L, ?P, ?F, ?Rpow_mult_distr; ring.
Qed.

Lemma shift_step_spec a q : forall c,
  reals (shift_step a c q) = times_linear (- real a) (real c) (reals q).
Proof. induction q; intro; simpl; [easy|]. rewrite IHq, real_add, real_mul. f_equal. ring. Qed.

Lemma shift_spec a q x y : let p := reals (fold_right (shift_step a) [] q) in
  length p = length (reals q) /\ form p x y = form (reals q) (x + real a * y) y.
Proof.
  induction q as [|c q (L & F)]; simpl; [easy|].
  rewrite shift_step_spec, times_linear_length, times_linear_form, L, F. split; [easy|ring].
Qed.

Lemma substitute_spec q a b x y :
  form (reals (substitute q a b)) x y = form (reals q) (x + real a * y) (real b * y).
Proof.
  destruct (stretch_spec b q) as (_ & _ & <-). unfold substitute. case real_eqb.
  - intros ->. rewrite real_0. f_equal. ring.
  - intros _. apply shift_spec.
Qed.

Lemma sign_changes_spec q n : sign_changes q = Some n -> runs (reals q) = S n.
Proof.
  assert (A : forall s, alternating s q = picks s (reals q)).
  { induction q; [easy|]. intros [|]; cbn [alternating picks map]; rewrite !IHq;
      case real_ltb; rewrite real_0; destruct Rlt_dec; intro; auto; lra. }
  unfold sign_changes, runs. rewrite !A. destruct Nat.max; congruence.
Qed.

Definition over (from : option Q) (x : R) := match from with Some a => Q2R a < x | None => True end.
Definition under (to : option Q) (x : R) := match to with Some b => x < Q2R b | None => True end.

Lemma transform_spec q from to n l g : below from to = true ->
  sign_changes (transform q from to) = Some n -> splits (reals q) l g ->
  at_most (fun r => over from r /\ under to r) l n.
Proof.
  intros B V%sign_changes_spec S. unfold transform in V.
  destruct from as [x|], to as [y|]; [| | |easy]; simpl over; simpl under.
  - simpl in B. destruct (less_spec x y) as [L|]; [|easy]. set (z := Qred _) in V.
    pose proof (den_positive x) as X. pose proof (den_positive z) as Z.
    assert (E : Q2R z = / ((Q2R y - Q2R x) * real (den x))).
    { unfold z. rewrite (Qeq_eqR _ _ (Qred_correct _)).
      assert (W : Q2R ((y - x) * inject_Z (Zpos (Qden x))) = (Q2R y - Q2R x) * real (den x)).
      { rewrite Q2R_mult, Q2R_minus, real_den. f_equal. unfold Q2R. simpl. field. }
      rewrite Q2R_inv, W; [easy|]. intros N%Qeq_eqR. rewrite W, RMicromega.Q2R_0 in N. nra. }
    pose (w := real (den z) / (Q2R y - Q2R x)).
    assert (W : 0 < w) by (apply Rdiv_lt_0_compat; lra).
    eapply at_most_subset.
    + eapply (descartes (Q2R x * real (den x)) (Q2R y * w) (real (den x)) w); [apply S| |apply V].
      intro. rewrite <- form_1, substitute_spec, map_rev, form_rev, substitute_spec, !real_num, E.
      unfold w. f_equal; field; lra.
    + intros r [? ?]. unfold reached.
      assert (0 < (r - Q2R x) * real (den x) * ((Q2R y - r) * w)); [|lra].
      repeat apply Rmult_lt_0_compat; auto; try apply Rinv_0_lt_compat; lra.
  - pose proof (den_positive x). eapply at_most_subset.
    + eapply (descartes 1 (real (num x)) 0 (real (den x))); [apply S| |apply V].
      intro. rewrite <- form_1, substitute_spec. f_equal; ring.
    + intros r [? _]. unfold reached. rewrite real_num. nra.
  - pose proof (den_positive y). eapply at_most_subset.
    + eapply (descartes 1 (- real (num y)) 0 (- real (den y))); [apply S| |apply V].
      intro. rewrite <- form_1, substitute_spec, !real_opp. f_equal; ring.
    + intros r [_ ?]. unfold reached. rewrite real_num. nra.
Qed.
