// Short terms that each show one thing. The first is what a new visitor sees.

/** @import { Example } from "./settings.js" */

/** @type {Example[]} */
export const lessons = [
  {
    title: "Environments share their tails",
    settings: {
      term: String.raw`-- Both calls of g extend the
-- environment of k and id.
(\k id. (\g. g a (g b c))
        (\x y. id (k y x)))
  (\p q. p) (\z. z)`,
    },
  },
  {
    title: "By need, an update",
    settings: {
      term: String.raw`-- x is evaluated once, and
-- then overwritten.
(\x. x x) ((\y. y) (\z. z))`,
      strategy: "need",
      to: "whnf",
    },
  },
  {
    title: "Arrays copy at each @l",
    settings: {
      term: String.raw`-- Each argument of f gets its
-- own copy of the environment.
(\a b c d e.
    f a b c d e e d c b a)
  v w x y z`,
      to: "whnf",
      env: "array",
    },
  },
  {
    title: "Two plus three, step by step",
    settings: { term: "plus = \\m n f x. m f (n f x)\n\nplus 2 3", view: "steps" },
  },
  {
    title: "By value, on the CEK",
    settings: { term: String.raw`(\x y. y x) ((\z. z) (\w. w)) (\v. v)`, machine: "cek", strategy: "value", to: "whnf" },
  },
  {
    title: "As a textbook writes it",
    settings: { term: "(λnsz.s(nsz))(λsz.s(sz))", view: "steps" },
  },
  {
    title: "Omega never ends",
    settings: { term: String.raw`(\x. x x) (\x. x x)` },
  },
  {
    title: "Y, as a Tromp diagram",
    settings: { term: String.raw`\f. (\x. f (x x)) (\x. f (x x))`, to: "whnf", view: "diagram", style: "tromp" },
  },
  {
    title: "An exercise: finish the claim",
    settings: {
      term: String.raw`-- =d> unfolds definitions, =b> is one
-- beta step, and =a> renames a binder.
K = \x y. x

eval solved :
  K a b
  =d> (\x y. x) a b
  =b> (\y. a) b
  =b> a

-- Add steps down to the normal form.
eval yours :
  K y z
  =d> (\x y. x) y z
`,
    },
  },
];
