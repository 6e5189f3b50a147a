# How often the default interval holds R, for each form of data. `make validate` runs this file, with
# the seed, the level and the count of config/default.yaml. A study is named "FORM: DESIGN", and is
# fitted with its true families. `<<` takes over keys that were named with `&` further up.

seed: 2026
replications: 2000
level: 0.95
intervals: [default, logit, logit-t, logit-jackknife]
stream: "{study}"

studies:
  "unpaired: Weibull, 10 and 30":
    model: unpaired
    <<: &weibull
      strength: { family: weibull, shape: 10, scale: 520 }
      stress: { family: weibull, shape: 6, scale: 390 }
    n: [[10, 30]]
  "unpaired: Weibull, 30 and 10":
    model: unpaired
    <<: *weibull
    n: [[30, 10]]
  "unpaired: normal, 10 and 30":
    model: unpaired
    <<: &normal
      strength: { family: normal, mu: 500, sigma: 20 }
      stress: { family: normal, mu: 440, sigma: 30 }
    n: [[10, 30]]
  "unpaired: normal, 30 and 10":
    model: unpaired
    <<: *normal
    n: [[30, 10]]
  "unpaired: lognormal and extreme value, 20 and 20":
    model: unpaired
    <<: &steel
      strength: { family: lognormal, mu: 6.173786103901937, sigma: 0.08 } # The median is 480.
      stress: { family: largest-extreme-value, location: 330, scale: 40 }
    n: 20
  "unpaired: modified Weibull, 30 and 50":
    model: unpaired
    <<: &modified
      strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0.6 }
      stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0.9 }
    n: [[30, 50]]
  "unpaired: normal, rare failures, 100 and 100":
    model: unpaired
    <<: *normal
    stress: { family: normal, mu: 370, sigma: 30 }
    n: 100
  "unpaired: Weibull of one shape, 10 and 30":
    model: unpaired
    <<: *weibull
    stress: { family: weibull, shape: 10, scale: 420 }
    n: [[10, 30]]
    common_shape: true

  "known stress: normal, fixed load":
    model: known-stress
    <<: *normal
    stress: 467
    n: 20
  "known stress: Weibull, fixed load":
    model: known-stress
    <<: *weibull
    stress: 330
    n: 30
  "known stress: lognormal, known extreme value":
    model: known-stress
    <<: *steel
    n: 10
  "known stress: Weibull, known normal, 50% censored":
    model: known-stress
    <<: *weibull
    stress: { family: normal, mu: 380, sigma: 30 }
    n: 30
    censoring: { strength: { censored: 0.5 } }

  "censored: unpaired Weibull, 20% of strengths":
    model: unpaired
    <<: *weibull
    n: 30
    censoring: { strength: { censored: 0.2 } }
  "censored: unpaired Weibull, 70% of strengths":
    model: unpaired
    <<: *weibull
    n: [[35, 30]]
    censoring: { strength: { censored: 0.7 } }
  "censored: unpaired lognormal, 40% of stresses, on the left":
    model: unpaired
    <<: &lognormal
      strength: { family: lognormal, mu: 5.0106352940962555, sigma: 0.3 } # The median is 150.
      stress: { family: lognormal, mu: 4.605170185988092, sigma: 0.4 } # The median is 100.
    n: 30
    censoring: { stress: { censored: 0.4, side: left } }
  "censored: Weibull and Clayton, 20% of strengths":
    model: pair
    <<: *weibull
    copula: { family: clayton, theta: 1 }
    n: 30
    censoring: { strength: { censored: 0.2 } }
  "censored: modified Weibull and Clayton, 30% of strengths":
    model: pair
    <<: *modified
    copula: { family: clayton, theta: 3 }
    n: 50
    censoring: { strength: { censored: 0.3 } }
  "censored: lognormal and Frank, 50% of both":
    model: pair
    <<: *lognormal
    copula: { family: frank, theta: 3 }
    n: 50
    censoring: { strength: { censored: 0.5 }, stress: { censored: 0.5 } }
  "censored: lognormal and Gumbel, 70% of strengths":
    model: pair
    <<: *lognormal
    copula: { family: gumbel, theta: 2 }
    n: 40
    censoring: { strength: { censored: 0.7 } }
  "censored: normal and Gaussian, 40% of strengths, at limits that vary":
    model: pair
    <<: *normal
    stress: { family: normal, mu: 460, sigma: 30 }
    copula: { family: gaussian, theta: 0.5 }
    n: 40
    censoring: { strength: { censored: { from: 0.05, to: 0.75 } } }
  "censored: systems, 30% of minima":
    model: system
    <<: &system
      first: { family: weibull, a: 7, b: 3 }
      second: { family: weibull, a: 4, b: 3 }
      stress: { family: weibull, a: 4, b: 3 }
      copula: { family: clayton, theta: 2 }
      s: 2
      k: 4
    n: 20
    minima_only: true
    censoring: { strength: { limit: 0.5363739277344778 } }
  "censored: systems, 70% of minima":
    model: system
    <<: *system
    n: 20
    minima_only: true
    censoring: { strength: { limit: 0.33475937373088954 } }
  "censored: systems, 40% of both elements":
    model: system
    <<: *system
    n: 20
    censoring: { strength: { censored: 0.4 } }

  "interval-censored: unpaired Weibull, both in 6 bins":
    model: unpaired
    <<: *weibull
    n: 50
    censoring: { strength: { bins: 6 }, stress: { bins: 6 } }
  "interval-censored: log-logistic in 5 bins, fixed load":
    model: known-stress
    strength: { family: log-logistic, shape: 8, scale: 500 }
    stress: 380
    n: 40
    censoring: { strength: { bins: 5 } }
  "interval-censored: lognormal and Clayton, both in 6 bins":
    model: pair
    <<: *lognormal
    copula: { family: clayton, theta: 2 }
    n: 60
    censoring: { strength: { bins: 6 }, stress: { bins: 6 } }

  "progressive: Weibull, 10 of 20 and 15 of 30, withdrawn evenly":
    model: unpaired
    <<: *weibull
    n: [[20, 30]]
    censoring:
      strength: { failures: 10, withdraw: evenly }
      stress: { failures: 15, withdraw: evenly }
  "progressive: lognormal, 15 of 50, withdrawn first, and 30":
    model: unpaired
    <<: *lognormal
    n: [[50, 30]]
    censoring: { strength: { failures: 15, withdraw: first } }
  "progressive: Weibull, 12 of 40, withdrawn last, fixed load":
    model: known-stress
    <<: *weibull
    stress: 400
    n: 40
    censoring: { strength: { failures: 12 } }

  "grouped: Weibull and Clayton, 10 groups":
    model: pair
    <<: *weibull
    copula: { family: clayton, theta: 1 }
    n: 50
    groups: { size: 5, correlation: 0.3 }
  "grouped: modified Weibull and Clayton, 30 groups":
    model: pair
    <<: *modified
    copula: { family: clayton, theta: 3 }
    n: 120
    groups: { size: 4, correlation: 0.3 }
  "grouped: unpaired normal, 10 groups of each":
    model: unpaired
    <<: *normal
    n: 40
    groups: { size: 4, correlation: 0.3 }
  "grouped: systems, 15 groups":
    model: system
    <<: *system
    n: 30
    minima_only: true
    groups: { size: 2, correlation: 0.3 }

  "other copulas: lognormal and Gumbel":
    model: pair
    <<: *lognormal
    copula: { family: gumbel, theta: 2 }
    n: 30
  "other copulas: Weibull and Frank, negative":
    model: pair
    <<: *weibull
    copula: { family: frank, theta: -4 }
    n: 30
  "other copulas: normal and Gaussian":
    model: pair
    <<: *normal
    stress: { family: normal, mu: 465, sigma: 30 }
    copula: { family: gaussian, theta: 0.7 }
    n: 20
  "other copulas: gamma and Joe":
    model: pair
    strength: { family: gamma, shape: 9, scale: 14 }
    stress: { family: gamma, shape: 4, scale: 20 }
    copula: { family: joe, theta: 2 }
    n: 30
  "other copulas: lognormal and t":
    model: pair
    <<: *lognormal
    copula: { family: student, theta: 0.6, df: 4 }
    n: 50
  "other copulas: lognormal and BB1":
    model: pair
    <<: *lognormal
    copula: { family: bb1, theta: 0.5, delta: 1.5 }
    n: 50
  "other copulas: systems under Gumbel":
    model: system
    <<: *system
    copula: { family: gumbel, theta: 2 }
    n: 20
    minima_only: true
  "other copulas: systems under Frank, both elements":
    model: system
    <<: *system
    copula: { family: frank, theta: 5 }
    n: 20
