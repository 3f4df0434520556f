(** [sign_at] gives the sign of a polynomial's value. *)

From Aqir Require Export Arithmetic.
Local Open Scope R_scope.

Lemma floor_spec (a b : Z) : 0 < IZR b -> IZR a - IZR b < IZR (a / b) * IZR b <= IZR a.
Proof.
  intros B%lt_IZR. rewrite <- minus_IZR, <- mult_IZR.
  pose proof (Z.div_mod a b). pose proof (Z.mod_pos_bound a b B).
  split; [apply IZR_lt|apply IZR_le]; lia.
Qed.

Lemma Rabs_between x r : Rabs x <= r <-> - r <= x <= r.
Proof. split_Rabs; lra. Qed.

Section Balls.
  Variable bits : bigZ.
  Hypothesis nonnegative : 0 <= real bits.
  Let unit := real (BigZ.shiftl 1 bits).

  Lemma unit_value : unit = IZR (2 ^ BigZ.to_Z bits).
  Proof. unfold unit, real. now rewrite BigZ.spec_shiftl, Z.shiftl_1_l. Qed.

  Lemma unit_positive : 0 < unit.
  Proof. rewrite unit_value. now apply IZR_lt, Z.pow_pos_nonneg, le_IZR. Qed.

  Lemma shiftr_spec a : real a - unit < real (BigZ.shiftr a bits) * unit <= real a.
  Proof.
    unfold real. rewrite BigZ.spec_shiftr, Z.shiftr_div_pow2 by now apply le_IZR.
    generalize unit_positive. rewrite unit_value. apply floor_spec.
  Qed.

  Definition near (b : ball) (x : R) : Prop := Rabs (x * unit - real (fst b)) <= real (snd b).

  Lemma times_spec a b x y : near a x -> near b y -> near (times bits a b) (x * y).
  Proof.
    destruct a as [m r], b as [n s]. unfold near. cbn [times fst snd]. intros X Y.
    set (radius := (BigZ.abs m * s + _ + _)%bigZ).
    assert (E : Rabs (x * unit * (y * unit) - real (m * n)) <= real radius).
    { unfold radius. autorewrite with real.
      set (u := x * unit - real m) in X. set (v := y * unit - real n) in Y.
      replace (_ - _) with (real m * v + real n * u + u * v) by (unfold u, v; ring).
      repeat (eapply Rle_trans; [apply Rabs_triang|apply Rplus_le_compat]);
        rewrite Rabs_mult; apply Rmult_le_compat; auto using Rabs_pos, Rle_refl. }
    pose proof (shiftr_spec (m * n)). pose proof (shiftr_spec radius).
    rewrite real_add, real_2. rewrite Rabs_between in *.
    split; apply (Rmult_le_reg_r _ _ _ unit_positive); lra.
  Qed.

  Lemma add_multiple_spec c a b x y : near a x -> near b y ->
    near (add_multiple c a b) (real c * x + y).
  Proof.
    destruct a as [m r], b as [n s]. unfold near. cbn [add_multiple fst snd]. intros X Y.
    autorewrite with real.
    replace (_ - _) with (real c * (x * unit - real m) + (y * unit - real n)) by ring.
    eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_mult. pose proof (Rabs_pos (real c)). nra.
  Qed.

  (** The list holds u x, u x^2 and so on, and [top] the next. *)
  Fixpoint chain (x u : R) (l : list ball) (top : ball) : Prop :=
    match l with [] => near top (u * x) | p :: l => near p (u * x) /\ chain x (u * x) l top end.

  Lemma powers_spec b x k : near b x -> forall p u, near p u ->
    chain x u (fst (powers bits b p k)) (snd (powers bits b p k)).
  Proof.
    intro X. induction k; intros p u U; pose proof (times_spec _ _ _ _ U X) as N; [easy|].
    specialize (IHk _ _ N). cbn [powers]. now destruct powers.
  Qed.

  Lemma blocks_spec x one top all q : near one 1 -> chain x 1 all top ->
    forall p u rest, near p u -> chain x u rest top ->
    near (blocks bits one top all q p rest) (u * eval (reals q) x).
  Proof.
    intros O A. induction q as [|c q IH]; intros p u rest P C; cbn [blocks map eval].
    - apply Rabs_between. cbn [fst snd]. rewrite real_0. lra.
    - replace (u * _) with (real c * u + u * x * eval (reals q) x) by ring.
      apply add_multiple_spec; auto. destruct rest; [|apply IH; apply C].
      apply times_spec; auto. rewrite <- Rmult_1_l. auto.
  Qed.

  Lemma enclose_spec q x : near (enclose q (num x) (den x) bits) (eval (reals q) (Q2R x)).
  Proof.
    unfold enclose. cbn [fst]. set (one := (_, 0%bigZ)). set (b := (_, 1%bigZ)).
    assert (O : near one 1).
    { apply Rabs_between. cbn [one fst snd]. rewrite real_0. fold unit. lra. }
    assert (X : near b (Q2R x)).
    { apply Rabs_between. cbn [b fst snd]. rewrite real_1. set (a := (num x * _)%bigZ).
      assert (F : real a - real (den x) < real (a / den x) * real (den x) <= real a).
      { unfold real. rewrite BigZ.spec_div. apply floor_spec, den_positive. }
      unfold a in F at 1 4. rewrite real_mul, real_num in F. fold unit in F.
      pose proof (den_positive x). nra. }
    pose proof (powers_spec _ _ (Nat.sqrt (length q)) X _ _ O) as C. destruct powers.
    rewrite <- Rmult_1_l. now apply blocks_spec.
  Qed.
End Balls.

Definition same_sign (a b : R) : Prop := exists k, 0 < k /\ a = k * b.

Lemma exact_value_spec q x :
  same_sign (real (exact_value q (num x) (den x))) (eval (reals q) (Q2R x)).
Proof.
  assert (H : forall a p, real (fold_right (fun c v => c + a * v) 0 p)%bigZ = eval (reals p) (real a)).
  { induction p; cbn [fold_right map eval]; [easy|]. now rewrite real_add, real_mul, IHp. }
  assert (F : forall p t b, b * form p (t * b) b = b ^ length p * eval p t).
  { induction p; intros; simpl; [ring|]. specialize (IHp t b).
    apply (f_equal (Rmult (t * b))) in IHp. lra. }
  unfold exact_value. rewrite H, <- form_1. destruct (stretch_spec (den x) q) as (_ & _ & ->).
  pose proof (den_positive x) as B. exists (real (den x) ^ length (reals q) / real (den x)). split.
  - apply Rdiv_lt_0_compat; auto using pow_lt.
  - apply (Rmult_eq_reg_l (real (den x))); [|lra]. rewrite real_num, Rmult_1_r, F. field. lra.
Qed.

Theorem sign_at_spec q x : same_sign (real (sign_at q x)) (eval (reals q) (Q2R x)).
Proof.
  unfold sign_at. generalize 64%nat. intro tries. cbv zeta. generalize (size (den x) + fold_right
    (fun c => BigZ.max (size c)) 0 q + 64)%bigZ.
  induction tries; intro bits; cbn [sign_from]; [apply exact_value_spec|].
  case real_leb; intro B; [|apply exact_value_spec].
  destruct (bits <? _)%bigZ; [|apply exact_value_spec].
  pose proof (enclose_spec bits B q x) as N%Rabs_between. pose proof (unit_positive bits B).
  destruct enclose as [m r]. cbn [fst snd] in N. case real_ltb; [|auto]. rewrite real_abs. intro L.
  set (v := eval _ _) in *. assert (P : 0 < real m /\ 0 < v \/ real m < 0 /\ v < 0).
  { split_Rabs; [right|left]; split; nra. }
  exists (real m / v). assert (real m = real m / v * v) by (field; lra). split; [nra|easy].
Qed.
