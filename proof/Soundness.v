(** If the check returns true, the claim holds. *)

From Aqir Require Import Signs.
From Aqir Require Export Checker.
Local Open Scope R_scope.

(** * The pieces bound a factor's roots in the range *)

Lemma piece_bound_spec c q from to n l g : piece_bound c q from to = Some n ->
  splits (reals q) l g -> at_most (fun r => in_range c r /\ over from r /\ under to r) l n.
Proof.
  unfold piece_bound. intros B S. destruct (below from to) eqn:A; [|easy]. cbn [negb] in B.
  destruct (below from (snd (range c)) and below (fst (range c)) to) eqn:M.
  - now apply (at_most_subset _ _ _ _ (transform_spec _ _ _ _ _ _ A B S)).
  - injection B as <-. apply at_most_none. intros r ((L & H) & O & U).
    apply not_true_iff_false in M. apply M, both. split.
    + destruct from, (snd (range c)); simpl in *; auto. case less_spec; auto; lra.
    + destruct to, (fst (range c)); simpl in *; auto. case less_spec; auto; lra.
Qed.

Lemma bound_spec c q l g cuts : splits (reals q) l g -> forall from n,
  bound c q from cuts = Some n -> at_most (fun r => in_range c r /\ over from r) l n.
Proof.
  intro S. induction cuts as [|cut cuts IH]; intros from n; cbn [bound].
  - intro B. now apply (at_most_subset _ _ _ _ (piece_bound_spec _ _ _ _ _ _ _ B S)).
  - case real_eqb; [easy|]. destruct (sign_at_spec q cut) as (k & _ & ->). rewrite real_0. intro N.
    destruct piece_bound eqn:P; [|easy]. destruct bound eqn:B; [|easy]. intros [= <-].
    eapply at_most_union; [|eapply piece_bound_spec; eassumption|apply IH, B].
    intros r I%linears_zero [? ?]. simpl.
    destruct (Rtotal_order r (Q2R cut)) as [|[E|]]; auto.
    destruct N. rewrite <- E, (splits_eval _ _ _ _ S), I. ring.
Qed.

(** * The intervals *)

Lemma check_interval_spec c r : check_interval c r = true ->
  Q2R (low r) <= Q2R (high r) /\ forall x, inside r x -> in_range c x.
Proof.
  unfold check_interval, inside, in_range. destruct (range c) as [[a|] [b|]]; simpl;
    repeat case less_spec; try easy; repeat split; lra.
Qed.

Definition before (r s : root) : Prop := Q2R (high r) < Q2R (low s).

Lemma ascend_spec rs : ascend rs = true -> (forall r, In r rs -> Q2R (low r) <= Q2R (high r)) ->
  StronglySorted before rs.
Proof.
  induction rs as [|r [|s rs] IH]; [repeat constructor..|].
  intros [L A]%both O. destruct (less_spec (high r) (low s)); [|easy].
  specialize (IH A (fun t I => O t (in_cons _ _ _ I))). repeat (constructor; auto).
  inversion_clear IH as [|? ? _ F]. revert F. apply Forall_impl.
  specialize (O s (in_cons _ _ _ (in_eq _ _))). unfold before. intros. lra.
Qed.

(** * A root of its owner in each interval *)

Record located := { interval : root; owner : N; place : R }.

Definition is_placed (fs : list factor) (e : located) : Prop :=
  inside (interval e) (place e) /\ exists f, nth_error fs (N.to_nat (owner e)) = Some f /\
  power f = multiplicity (interval e) /\ at_point f (place e) = 0.

Lemma locate fs rs : forall os, length rs = length os ->
  (forall r, In r rs -> Q2R (low r) <= Q2R (high r)) ->
  forallb (check_root fs) (combine rs os) = true ->
  exists es, rs = map interval es /\ os = map owner es /\ Forall (is_placed fs) es.
Proof.
  induction rs as [|r rs IH]; intros [|o os] [=] O; [now exists []|].
  cbn [combine forallb check_root]. intros [[_ C]%both F]%andb_prop.
  destruct (IH os) as (es & -> & -> & P); auto with datatypes.
  destruct nth_error as [f|] eqn:N; [|easy]. apply both in C as [M%Pos.eqb_eq C].
  destruct (root_between (reals (polynomial f)) (Q2R (low r)) (Q2R (high r))) as (x & ? & ?).
  - auto with datatypes.
  - revert C. case real_leb; [|easy]. rewrite real_mul, real_0.
    destruct (sign_at_spec (polynomial f) (low r)) as (j & J & ->).
    destruct (sign_at_spec (polynomial f) (high r)) as (k & K & ->).
    pose proof (Rmult_lt_0_compat _ _ J K). intros. nra.
  - exists (Build_located r o x :: es). repeat split. constructor; auto. split; eauto.
Qed.

Lemma same_interval es d e x : StronglySorted before (map interval es) -> In d es -> In e es ->
  inside (interval d) x -> inside (interval e) x -> d = e.
Proof.
  intros S D E [] []. induction es as [|h es IH]; [easy|].
  simpl in S. apply StronglySorted_inv in S as [S F]. rewrite Forall_map, Forall_forall in F.
  destruct D as [->|D], E as [->|E]; auto; [apply F in E|apply F in D]; unfold before in *; lra.
Qed.

Lemma distinct_places fs keep es : StronglySorted before (map interval es) ->
  Forall (is_placed fs) es -> NoDup (map place (filter keep es)).
Proof.
  induction es as [|e es IH]; [constructor|]. cbn [map]. intros [S F]%StronglySorted_inv P.
  inversion_clear P as [|? ? [[] _] Q]. simpl. destruct keep; auto. constructor; auto.
  intros (d & E & [D _]%filter_In)%in_map_iff. rewrite Forall_map in F. rewrite Forall_forall in *.
  destruct (Q d D) as [[] _]. apply F in D. unfold before in D. lra.
Qed.

(** * Orders in a product *)

Lemma product_order_none x fs : (forall f, In f fs -> has_order (at_point f) x 0) ->
  has_order (product_at fs) x 0.
Proof.
  induction fs as [|f fs IH]; intro Z; [apply order_constant; lra|].
  replace O with (Pos.to_nat (power f) * 0 + 0)%nat by lia.
  apply order_mult; [apply order_power|]; auto with datatypes.
Qed.

Lemma product_order_one x f fs : forall i, nth_error fs i = Some f ->
  (forall j g, nth_error fs j = Some g -> has_order (at_point g) x (if Nat.eqb j i then 1 else 0)) ->
  has_order (product_at fs) x (Pos.to_nat (power f)).
Proof.
  induction fs as [|g fs IH]; intros [|i] N Z; try easy; pose proof (Z O g eq_refl) as G.
  - injection N as ->. replace (Pos.to_nat _) with (Pos.to_nat (power f) * 1 + 0)%nat by lia.
    apply order_mult; [now apply order_power|]. apply product_order_none.
    intros h [j J]%In_nth_error. apply (Z (S j) h J).
  - replace (Pos.to_nat _) with (Pos.to_nat (power g) * 0 + Pos.to_nat (power f))%nat by lia.
    apply order_mult; [now apply order_power|]. apply (IH i N). intro j. apply (Z (S j)).
Qed.

(** * Every root of a factor is one of those that were located *)

Section Located.
  Variables (c : claim) (p : proof) (es : list located).
  Hypothesis sorted : StronglySorted before (map interval es).
  Hypothesis placed : Forall (is_placed (factors p)) es.
  Hypothesis ranged : forall e, In e es -> in_range c (place e).
  Hypothesis owned : owners p = map owner es.
  Hypothesis counted : forallb (check_count c p) (seq 0 (length (factors p))) = true.

  Let places (i : nat) := map place (filter (fun e => N.eqb (N.of_nat i) (owner e)) es).

  Lemma in_places i x : In x (places i) <-> exists e, In e es /\ place e = x /\ N.to_nat (owner e) = i.
  Proof.
    unfold places. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite N.eqb_eq.
    split; intros [e E]; exists e; intuition lia.
  Qed.

  Lemma factor_order i f x : nth_error (factors p) i = Some f -> in_range c x ->
    has_order (at_point f) x (count_occ Req_EM_T (places i) x).
  Proof.
    intro F. apply all_roots.
    - eapply distinct_places; eassumption.
    - intros r (e & E & <- & <-)%in_places. split; auto.
      destruct (proj1 (Forall_forall _ _) placed e E) as (_ & g & G & _ & Z).
      now replace f with g by congruence.
    - intros k g S A. assert (C : check_count c p i = true).
      { apply (proj1 (forallb_forall _ _) counted), in_seq. split; [lia|].
        apply nth_error_Some. congruence. }
      unfold check_count in C. rewrite F, owned in C. destruct bound as [n|] eqn:B; [|easy].
      apply Nat.eqb_eq in C. replace (length (places i)) with n.
      + apply (at_most_all _ _ _ (bound_spec _ _ _ _ _ S _ _ B)). revert A. now apply Forall_impl.
      + rewrite C. unfold places. clear. induction es; simpl; [|destruct N.eqb]; simpl; auto.
  Qed.

  Lemma order_at_place e : In e es ->
    has_order (product_at (factors p)) (place e) (Pos.to_nat (multiplicity (interval e))).
  Proof.
    intro E. pose proof (proj1 (Forall_forall _ _) placed) as P.
    destruct (P e E) as (I & f & F & <- & _). apply (product_order_one _ _ _ _ F).
    intros j g G. generalize (factor_order j g _ G (ranged e E)). case Nat.eqb_spec; intro J.
    - rewrite (proj1 (NoDup_count_occ' _ _)); [easy|eapply distinct_places; eassumption|].
      apply in_places. eauto.
    - rewrite (proj1 (count_occ_not_In _ _ _)); [easy|]. intros (d & D & X & <-)%in_places.
      destruct J. do 2 f_equal. apply (same_interval es d e (place e)); auto.
      rewrite <- X. now apply P.
  Qed.

  Lemma root_is_place x : in_range c x -> product_at (factors p) x = 0 -> In x (map place es).
  Proof.
    intros X Z. destruct (in_dec Req_EM_T x (map place es)) as [|N]; [easy|].
    apply (order_root _ x O) in Z; [easy|]. apply product_order_none.
    intros f [i F]%In_nth_error. generalize (factor_order i f x F X).
    rewrite (proj1 (count_occ_not_In _ _ _)); [easy|].
    intros (e & E & <- & _)%in_places. auto using in_map.
  Qed.
End Located.

(** * The theorem *)

Theorem check_sound : forall c p, check c p = true -> holds c.
Proof.
  intros c p. unfold check, check_product. rewrite !both.
  intros (nonzero & _ & intervals & ascending & (_ & _ & S%num_nonzero & M) & L%Nat.eqb_eq & signs & counts).
  assert (V : forall x, value c x = Q2R (scale p) * product_at (factors p) x).
  { intro. rewrite <- product_spec. now apply is_multiple_spec. }
  rewrite forallb_forall in intervals.
  pose proof (fun r I => check_interval_spec c r (intervals r I)) as I.
  apply ascend_spec in ascending; [|apply I].
  destruct (locate _ _ _ L (fun r H => proj1 (I r H)) signs) as (es & R & O & placed).
  unfold holds. rewrite R in *. pose proof (proj1 (Forall_forall _ _) placed) as P.
  assert (ranged : forall e, In e es -> in_range c (place e)).
  { intros e E. apply (I (interval e)); [now apply in_map|now apply P]. }
  assert (others : forall x, in_range c x -> value c x = 0 -> exists e, place e = x /\ In e es).
  { intros x X Z. apply in_map_iff, (root_is_place c p); auto. rewrite V in Z. nra. }
  split; [|split; [easy|split; [|split]]].
  - apply existsb_exists in nonzero as (a & ? & ?%num_nonzero). apply Exists_exists. eauto.
  - intros r x H. now apply I.
  - intros r H. destruct (proj1 (in_map_iff _ _ _) H) as (e & <- & E). exists (place e).
    assert (order : has_order (value c) (place e) (Pos.to_nat (multiplicity (interval e)))).
    { eapply order_ext; [|apply V]. apply (order_mult _ _ _ 0); [now apply order_constant|].
      now apply (order_at_place c p es). }
    split; [now apply P|split; [easy|]]. intros y Y. split.
    + intro Z. destruct (others y (proj2 (I _ H) y Y) Z) as (d & <- & D).
      f_equal. apply (same_interval es d e (place d)); auto. now apply P.
    + intros ->. apply (order_root _ _ _ order). lia.
  - intros x X Z. destruct (others x X Z) as (e & <- & E).
    exists (interval e). split; [now apply in_map|now apply P].
Qed.

(** With no roots, the polynomial keeps its sign on the range. *)
Corollary keeps_sign : forall c, holds c -> roots c = [] ->
  forall x y, in_range c x -> in_range c y -> 0 < value c x * value c y.
Proof.
  intros c (_ & _ & _ & _ & H) R. rewrite R in H.
  assert (W : forall x y, x <= y -> in_range c x -> in_range c y -> 0 < value c x * value c y).
  { intros x y L [X _] [_ Y]. apply Rnot_le_lt. intros (z & ? & Z)%root_between; [|easy].
    destruct (H z) as (_ & [] & _); [|easy].
    split; [destruct (fst (range c))|destruct (snd (range c))]; auto; lra. }
  intros x y X Y. destruct (Rle_dec x y); [|rewrite Rmult_comm]; apply W; auto; lra.
Qed.
