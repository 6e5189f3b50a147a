# How often each kind of interval holds R, in the models of the two replicated works.
#
# `stress-strength study` on this file gives the kinds that follow from one fit. The workflow
# (workflow/rules/coverage.smk) also runs the same designs with the bootstrap's kinds, the profile,
# the vignette's block-diagonal interval and a pair's other methods, each on the first samples
# only. Its seed, level and counts are those of config/default.yaml. A study is named "SET: NAME".

seed: 2026
replications: 2000
level: 0.95
intervals: [wald, log, logit, logit-t, logit-jackknife]
stream: "system ({first.a},{second.a},{stress.a},{first.b},{copula.theta}), n={n}, {s} of {k}"

studies:
  # The designs of Tables 1–4 of Cai et al., on the same samples as those tables.
  "paper: Tables 1 and 2":
    <<: &large-rates
      model: system
      first: { family: weibull, a: 7, b: 3 }
      second: { family: weibull, a: 4, b: 3 }
      stress: { family: weibull, a: 4, b: 3 }
      copula: { family: clayton, theta: [1, 2] }
    n: [20, 50, 80]
    s_of_k: [[1, 3], [2, 4]]
    minima_only: true
  "paper: Tables 3 and 4":
    <<: &small-rates
      <<: *large-rates
      first: { family: weibull, a: 1, b: 3 }
      second: { family: weibull, a: 2, b: 3 }
    n: [20, 50, 80]
    s_of_k: [[1, 3], [2, 4]]
    minima_only: true

  "both elements: Tables 1 and 2": { <<: *large-rates, n: 20, s: 2, k: 4 }
  "both elements: Tables 3 and 4": { <<: *small-rates, n: 20, s: 2, k: 4 }

  # Shasta's size, at the maximum of the likelihood of its minima (Table 6) to two decimals.
  "Shasta: Table 6":
    model: system
    first: { family: weibull, a: 8.07, b: 4.81 }
    second: { family: weibull, a: 10.04, b: 4.81 }
    stress: { family: weibull, a: 6.95, b: 4.81 }
    copula: { family: clayton, theta: 3.53 }
    n: 6
    s: 2
    k: 5
    minima_only: true

  # Independent elements with equal rates put a system on two boundaries at once.
  "hard: equal rates":
    <<: *large-rates
    first: { family: weibull, a: 4, b: 3 }
    copula: { family: clayton, theta: 0 }
    n: 20
    s: 2
    k: 4
    minima_only: true

  # The truth of the simulated example in Kızılaslan's vignette, and its printed MLE for the dams.
  "vignette: simulated": &simulated
    model: pair
    strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0.6 }
    stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0.9 }
    copula: { family: clayton, theta: 3 }
    n: [20, 50, 100]
    stream: "pair (simulated), n={n}"
  "vignette: dams":
    model: pair
    strength: { family: modified-weibull, a: 0.98542, b: 2.66095, lambda: 2.11322 }
    stress: { family: modified-weibull, a: 0.02428, b: 0.45908, lambda: 6.33059 }
    copula: { family: clayton, theta: 0.50551 }
    n: [20, 50, 100]
    stream: "pair (dams), n={n}"

  # The simulated example on three boundaries, and with a lowered until R is about 0.999.
  "hard: boundary":
    model: pair
    strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0 }
    stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0 }
    copula: { family: clayton, theta: 0 }
    n: [20, 100]
    stream: "pair (boundary), n={n}"
  "hard: rare failure":
    <<: *simulated
    strength: { family: modified-weibull, a: 0.14, b: 1.5, lambda: 0.6 }
    n: [20, 100]
    stream: "pair (rare failure), n={n}"
