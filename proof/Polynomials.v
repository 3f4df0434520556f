(** Real polynomials: continuity, division by a root, and orders of vanishing. *)

From Coq Require Export Lia Lra.
From Aqir Require Export Claim.
Local Open Scope R_scope.

(** The homogeneous value y^n q(x / y). *)
Fixpoint form (q : list R) (x y : R) : R :=
  match q with [] => 0 | c :: q => c * y ^ length q + x * form q x y end.

Lemma form_1 q x : form q x 1 = eval q x.
Proof. induction q; simpl; [|rewrite IHq, pow1]; ring. Qed.

Lemma form_rev q x y : form (rev q) x y = form q y x.
Proof.
  assert (snoc : forall p c, form (p ++ [c]) x y = y * form p x y + c * x ^ length p).
  { induction p; intros; simpl; [|rewrite IHp, app_length, Nat.add_1_r; simpl]; ring. }
  induction q; simpl; [|rewrite snoc, IHq, rev_length]; ring.
Qed.

Lemma continuous_ext f g : (forall x, f x = g x) -> continuity f -> continuity g.
Proof. intros E C x. apply (continuity_pt_locally_ext f g 1); auto; lra. Qed.

Lemma continuous_constant c : continuity (fun _ => c).
Proof. now apply continuity_const. Qed.

Lemma continuous_identity : continuity (fun x => x).
Proof. apply derivable_continuous, derivable_id. Qed.

Lemma continuous_power f n : continuity f -> continuity (fun x => f x ^ n).
Proof. intro. induction n; simpl; [apply continuous_constant|now apply continuity_mult]. Qed.

Ltac continuous :=
  repeat first [ assumption | apply continuous_constant | apply continuous_identity
               | apply continuity_minus | apply continuity_plus | apply continuity_mult
               | apply continuous_power ].

Lemma continuous_eval q : continuity (eval q).
Proof. induction q; simpl; continuous. Qed.

Lemma continuous_form q f g : continuity f -> continuity g ->
  continuity (fun t => form q (f t) (g t)).
Proof. intros. induction q; simpl; continuous. Qed.

Lemma cancel f g r : continuity f -> continuity g ->
  (forall t, (t - r) * f t = (t - r) * g t) -> forall t, f t = g t.
Proof.
  intros F G E.
  assert (away : forall t, t <> r -> f t = g t) by (intros t ?; specialize (E t); nra).
  intro t. destruct (Req_dec t r) as [->|]; auto.
  destruct (Req_dec (f r) (g r)); auto. exfalso.
  destruct (continuous_neq_0 (fun t => f t - g t) r) as [[e positive] near]; [|lra|].
  - now apply continuity_minus.
  - apply (near (e / 2)); simpl; [rewrite Rabs_pos_eq|rewrite away]; lra.
Qed.

Lemma root_between q a b : a <= b -> eval q a * eval q b <= 0 ->
  exists x, a <= x <= b /\ eval q x = 0.
Proof. intros A B. destruct (IVT_cor _ a b (continuous_eval q) A B); eauto. Qed.

(** c + (x - r) q *)
Fixpoint times_linear (r c : R) (q : list R) : list R :=
  match q with [] => [c] | d :: q => c - r * d :: times_linear r d q end.

Lemma times_linear_length r q : forall c, length (times_linear r c q) = S (length q).
Proof. induction q; simpl; auto. Qed.

Lemma times_linear_form r q x y : forall c,
  form (times_linear r c q) x y = c * y ^ length q + (x - r * y) * form q x y.
Proof. induction q; intro; simpl; [|rewrite IHq, times_linear_length; simpl]; ring. Qed.

Lemma divide r q : q <> [] -> exists g, q = times_linear r (eval q r) g.
Proof.
  induction q as [|c q IH]; [easy|]. intros _. destruct q as [|d q].
  - exists []. simpl. f_equal. ring.
  - destruct IH as [g E]; [easy|]. remember (d :: q) as p.
    exists (eval p r :: g). simpl. rewrite <- E. f_equal. ring.
Qed.

Lemma divide_form r q : eval q r = 0 -> exists g, forall x y, form q x y = (x - r * y) * form g x y.
Proof.
  intro Z. destruct q as [|c q]; [exists []; intros; simpl; ring|].
  destruct (divide r (c :: q)) as [g E]; [easy|].
  exists g. intros. rewrite E, Z, times_linear_form. ring.
Qed.

Fixpoint linears (l : list R) (x y : R) : R :=
  match l with [] => 1 | r :: l => (x - r * y) * linears l x y end.

(** q is g times the linear factors whose roots l lists. *)
Definition splits (q l g : list R) : Prop := forall x y, form q x y = linears l x y * form g x y.

Lemma linears_zero l x : linears l x 1 = 0 <-> In x l.
Proof.
  induction l; simpl; [lra|]. rewrite <- IHl. split; [|intros [->| ->]; ring].
  intros [|]%Rmult_integral; [left; lra|auto].
Qed.

Lemma splits_eval q l g x : splits q l g -> eval q x = linears l x 1 * eval g x.
Proof. intro S. now rewrite <- !form_1. Qed.

Lemma splits_more q l g r : splits q l g -> eval g r = 0 -> exists h, splits q (r :: l) h.
Proof. intros S [h E]%divide_form. exists h. intros x y. rewrite S, E. simpl. ring. Qed.

Lemma splits_roots q l : NoDup l -> (forall r, In r l -> eval q r = 0) -> exists g, splits q l g.
Proof.
  induction 1 as [|r l new _ IH]; intro Z.
  - exists q. intros x y. simpl. ring.
  - destruct IH as [g S]; [auto with datatypes|]. apply (splits_more _ _ _ _ S).
    specialize (Z r (in_eq _ _)). rewrite (splits_eval _ _ _ _ S) in Z.
    rewrite <- linears_zero in new. now destruct (Rmult_integral _ _ Z).
Qed.

Lemma sum_exists p : forall q, exists s, forall x, eval s x = eval p x + eval q x.
Proof.
  induction p as [|a p IH]; intro q; [exists q; intro; simpl; ring|].
  destruct q as [|b q]; [exists (a :: p); intro; simpl; ring|].
  destruct (IH q) as [s E]. exists (a + b :: s). intro. simpl. rewrite E. ring.
Qed.

Lemma product_exists p q : exists s, forall x, eval s x = eval p x * eval q x.
Proof.
  induction p as [|a p [s E]]; [exists []; intro; simpl; ring|].
  destruct (sum_exists (map (Rmult a) q) (0 :: s)) as [t F]. exists t. intro x.
  assert (M : eval (map (Rmult a) q) x = a * eval q x).
  { clear. induction q; simpl; [|rewrite IHq]; ring. }
  rewrite F, M. simpl. rewrite E. ring.
Qed.

Lemma order_ext f g x m : has_order f x m -> (forall y, g y = f y) -> has_order g x m.
Proof. intros (h & N & E) F. exists h. split; auto. intro. now rewrite F. Qed.

Lemma order_zero q x : eval q x <> 0 -> has_order (eval q) x 0.
Proof. exists q. split; auto. intro. ring. Qed.

Lemma order_constant a x : a <> 0 -> has_order (fun _ => a) x 0.
Proof. exists [a]. split; intros; simpl; lra. Qed.

Lemma order_mult f g x m n : has_order f x m -> has_order g x n ->
  has_order (fun y => f y * g y) x (m + n).
Proof.
  intros (p & P & E) (q & Q & F). destruct (product_exists p q) as [s S]. exists s. split.
  - rewrite S. now apply Rmult_integral_contrapositive.
  - intro. rewrite S, E, F, pow_add. ring.
Qed.

Lemma order_power f x m n : has_order f x m -> has_order (fun y => f y ^ n) x (n * m).
Proof. intro. induction n; simpl; [apply order_constant; lra|now apply order_mult]. Qed.

Lemma order_root f x m : has_order f x m -> (f x = 0 <-> m <> O).
Proof. intros (g & N & E). rewrite E. destruct m; simpl; split; intro; try easy; [lra|ring]. Qed.

Lemma order_linears l x : has_order (fun y => linears l y 1) x (count_occ Req_EM_T l x).
Proof.
  induction l as [|r l IH]; simpl; [apply order_constant; lra|]. destruct Req_EM_T.
  - apply (order_mult _ _ x 1); auto. exists [1]. split; intros; simpl; subst; lra.
  - apply (order_mult _ _ x 0); auto. exists [- r; 1]. split; intros; simpl; lra.
Qed.

(** If q has no more roots in a set than those of a list, then the list tells every order there. *)
Lemma all_roots q l (set : R -> Prop) :
  NoDup l -> (forall r, In r l -> set r /\ eval q r = 0) ->
  (forall k g, splits q k g -> Forall set k -> (length k <= length l)%nat) ->
  forall x, set x -> has_order (eval q) x (count_occ Req_EM_T l x).
Proof.
  intros D Z B x X. destruct (splits_roots q l D) as [g S]; [apply Z|].
  assert (N : eval g x <> 0).
  { intro G. destruct (splits_more _ _ _ _ S G) as [h T]. apply B in T; [simpl in T; lia|].
    constructor; auto. apply Forall_forall, Z. }
  rewrite <- Nat.add_0_r.
  apply (order_ext _ _ _ _ (order_mult _ _ _ _ _ (order_linears l x) (order_zero _ _ N))).
  intro. now apply splits_eval.
Qed.
