(** The check of docs/certificates.md, as a program. It follows the crate aqir-check. *)

From Bignums Require Export BigZ.
From Coq Require Export Bool.
From Aqir Require Export Claim.

Record factor := { integers : list Z; power : positive; cuts : list Q }.
Record proof := { scale : Q; factors : list factor; owners : list N }.

(** Unlike [&&], this does not evaluate its right side in vain. *)
Notation "a 'and' b" := (if a then b else false) (at level 80, right associativity).

Local Open Scope bigZ_scope.

(** * Fractions *)

Definition num (x : Q) : bigZ := BigZ.of_Z (Qnum x).
Definition den (x : Q) : bigZ := BigZ.of_Z (Zpos (Qden x)).
Definition less (x y : Q) : bool := num x * den y <? num y * den x.

(** Whether a lower end is below an upper end. Either may be infinite. *)
Definition below (x y : option Q) : bool :=
  match x, y with Some x, Some y => less x y | _, _ => true end.
Definition not_above (x y : option Q) : bool :=
  match x, y with Some x, Some y => negb (less y x) | _, _ => true end.

(** * Products *)

Fixpoint add (p q : list bigZ) : list bigZ :=
  match p, q with a :: p, b :: q => a + b :: add p q | [], r | r, [] => r end.

Fixpoint multiply (p q : list bigZ) : list bigZ :=
  match p with
  | [] => []
  | a :: p => add (map (BigZ.mul a) q) (0 :: multiply p q)
  end.

Definition polynomial (f : factor) : list bigZ := map BigZ.of_Z (integers f).

Definition product (fs : list factor) : list bigZ :=
  fold_right (fun f p => Pos.iter (multiply (polynomial f)) p (power f)) (1 :: nil) fs.

Fixpoint is_multiple (s : Q) (p : list Q) (q : list bigZ) : bool :=
  match p, q with
  | [], [] => true
  | a :: p, b :: q => num a * den s =? num s * den a * b and is_multiple s p q
  | _, _ => false
  end.

(** * Signs *)

(** A midpoint and a radius, in units of 2^-bits. *)
Definition ball := (bigZ * bigZ)%type.

Definition times (bits : bigZ) '((m, r) : ball) '((n, s) : ball) : ball :=
  (BigZ.shiftr (m * n) bits, BigZ.shiftr (BigZ.abs m * s + BigZ.abs n * r + r * s) bits + 2).

Definition add_multiple (c : bigZ) '((m, r) : ball) '((n, s) : ball) : ball :=
  (c * m + n, BigZ.abs c * r + s).

(** The next k powers of x after p, and the one after those. *)
Fixpoint powers (bits : bigZ) (x p : ball) (k : nat) : list ball * ball :=
  let next := times bits p x in
  match k with
  | O => ([], next)
  | S k => let (rest, top) := powers bits x next k in (next :: rest, top)
  end.

(** Horner's scheme in the top power, over blocks of terms. *)
Fixpoint blocks (bits : bigZ) (one top : ball) (all : list ball) (q : list bigZ) p rest : ball :=
  match q with
  | [] => (0, 0)
  | c :: q => add_multiple c p
      match rest with
      | next :: rest => blocks bits one top all q next rest
      | [] => times bits top (blocks bits one top all q one all)
      end
  end.

Definition enclose (q : list bigZ) (a b bits : bigZ) : ball :=
  let one := (BigZ.shiftl 1 bits, 0) in
  let (all, top) := powers bits (a * fst one / b, 1) one (Nat.sqrt (length q)) in
  blocks bits one top all q one all.

(** Each coefficient c_i times b^(n - i), and b^(n + 1). *)
Fixpoint stretch (b : bigZ) (q : list bigZ) : list bigZ * bigZ :=
  match q with
  | [] => ([], 1)
  | c :: q => let (q, p) := stretch b q in (c * p :: q, b * p)
  end.

Definition exact_value (q : list bigZ) (a b : bigZ) : bigZ :=
  fold_right (fun c v => c + a * v) 0 (fst (stretch b q)).

Definition size (a : bigZ) : bigZ := BigZ.log2 (BigZ.abs a) + 1.

Fixpoint sign_from (tries : nat) (q : list bigZ) (a b bits : bigZ) : bigZ :=
  match tries with
  | S tries =>
      if 0 <=? bits and bits <? BigZ.of_Z (Z.of_nat (length q)) * (size b - 1) then
        let (m, r) := enclose q a b bits in
        if r <? BigZ.abs m then m else sign_from tries q a b (2 * bits)
      else exact_value q a b
  | O => exact_value q a b
  end.

(** A number with the sign of q(x). *)
Definition sign_at (q : list bigZ) (x : Q) : bigZ :=
  let height := fold_right (fun c => BigZ.max (size c)) 0 q in
  sign_from 64 q (num x) (den x) (size (den x) + height + 64).

(** * Descartes' rule *)

(** c + (x + a) q *)
Fixpoint shift_step (a c : bigZ) (q : list bigZ) : list bigZ :=
  match q with [] => c :: nil | d :: q => c + a * d :: shift_step a d q end.

(** b^n q((x + a) / b) *)
Definition substitute (q : list bigZ) (a b : bigZ) : list bigZ :=
  let stretched := fst (stretch b q) in
  if a =? 0 then stretched else fold_right (shift_step a) [] stretched.

(** A polynomial whose positive roots stand for those of q in the open piece. *)
Definition transform (q : list bigZ) (from to : option Q) : list bigZ :=
  match from, to with
  | Some x, Some y =>
      let z := Qred (/ ((y - x) * inject_Z (Zpos (Qden x)))) in
      substitute (rev (substitute q (num x) (den x))) (num z) (den z)
  | Some x, None => substitute q (num x) (den x)
  | None, Some y => substitute q (- num y) (- den y)
  | None, None => []
  end.

(** The most terms of alternating sign that can be picked, if the first has the given sign. *)
Fixpoint alternating (positive : bool) (q : list bigZ) : nat :=
  match q with
  | [] => O
  | c :: q => if (if positive then 0 <? c else c <? 0)
              then S (alternating (negb positive) q) else alternating positive q
  end.

Definition sign_changes (q : list bigZ) : option nat :=
  match Nat.max (alternating true q) (alternating false q) with O => None | S n => Some n end.

Definition piece_bound (c : claim) (q : list bigZ) (from to : option Q) : option nat :=
  if negb (below from to) then None
  else if below from (snd (range c)) and below (fst (range c)) to
  then sign_changes (transform q from to) else Some O.

(** A bound on the roots of q that are in the range and above [from]. *)
Fixpoint bound (c : claim) (q : list bigZ) (from : option Q) (cuts : list Q) : option nat :=
  match cuts with
  | [] => piece_bound c q from None
  | cut :: cuts =>
      if sign_at q cut =? 0 then None else
      match piece_bound c q from (Some cut), bound c q (Some cut) cuts with
      | Some m, Some n => Some (m + n)%nat
      | _, _ => None
      end
  end.

(** * The whole check *)

Fixpoint ascend (rs : list root) : bool :=
  match rs with
  | r :: (s :: _) as rest => less (high r) (low s) and ascend rest
  | _ => true
  end.

Definition check_interval (c : claim) (r : root) : bool :=
  not_above (fst (range c)) (Some (low r)) and negb (less (high r) (low r)) and
  not_above (Some (high r)) (snd (range c)).

Definition degree (f : factor) : Z := Z.of_nat (length (integers f)) - 1.

(** The degrees are compared first, so that a huge power is refused at once. *)
Definition check_product (c : claim) (p : proof) : bool :=
  forallb (fun f => 0 <? degree f and negb (last (integers f) 0 =? 0))%Z (factors p) and
  (fold_right (fun f n => Zpos (power f) * degree f + n) 1 (factors p)
     =? Z.of_nat (length (coefficients c)))%Z and
  negb (num (scale p) =? 0) and
  is_multiple (scale p) (coefficients c) (product (factors p)).

Definition check_root (fs : list factor) '((r, owner) : root * N) : bool :=
  (owner <? N.of_nat (length fs))%N and
  match nth_error fs (N.to_nat owner) with
  | Some f =>
      (power f =? multiplicity r)%positive and
      let q := polynomial f in sign_at q (low r) * sign_at q (high r) <=? 0
  | None => false
  end.

Definition check_count (c : claim) (p : proof) (i : nat) : bool :=
  match nth_error (factors p) i with
  | Some f =>
      match bound c (polynomial f) None (cuts f) with
      | Some n => Nat.eqb n (length (filter (N.eqb (N.of_nat i)) (owners p)))
      | None => false
      end
  | None => false
  end.

Definition check (c : claim) (p : proof) : bool :=
  existsb (fun a => negb (num a =? 0)) (coefficients c) and
  not_above (fst (range c)) (snd (range c)) and
  forallb (check_interval c) (roots c) and
  ascend (roots c) and
  check_product c p and
  Nat.eqb (length (roots c)) (length (owners p)) and
  forallb (check_root (factors p)) (combine (roots c) (owners p)) and
  forallb (check_count c p) (seq 0 (length (factors p))).
