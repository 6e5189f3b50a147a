# How often the intervals of `analyse` hold R when the model is not known. `make validate` runs this
# file, with the seed, the level, the sizes and the count of config/default.yaml. Each study is one
# true distribution, or "world". Beside `analyse`, each sample gets the fit that `pair` or `system`
# makes with no options. `<<` takes over keys that were named with `&` further up.

seed: 2026
replications: 400
level: 0.95
method: [analyse, mle]
intervals: [data, models, default]
families: [two_normals.py]
candidates: { families: [] } # The mixture is only ever the truth, and is not tried.
stream: "{study}, n={n}"

studies:
  # In these worlds the true model is one of the candidates.
  normal:
    <<: &pairs
      model: pair
      n: [30, 100, 500]
      fit_strength: modified-weibull
      fit_stress: modified-weibull
      fit: clayton
    strength: { family: normal, mu: 500, sigma: 20 }
    stress: { family: normal, mu: 440, sigma: 30 }
    copula: { family: independence }
  opposed:
    <<: *pairs
    strength: { family: normal, mu: 500, sigma: 20 }
    stress: { family: normal, mu: 440, sigma: 30 }
    copula: { family: gaussian, theta: -0.5 }
  lognormal:
    <<: *pairs
    strength: { family: lognormal, mu: 5.0106352940962555, sigma: 0.3 } # The median is 150.
    stress: { family: lognormal, mu: 4.605170185988092, sigma: 0.4 } # The median is 100.
    copula: { family: gumbel, theta: 2 }
  gamma:
    <<: *pairs
    strength: { family: gamma, shape: 9, scale: 14 }
    stress: { family: gamma, shape: 4, scale: 20 }
    copula: { family: student, theta: 0.6, df: 4 }
  extremes:
    <<: &unpaired
      model: unpaired
      n: [[30, 60], [100, 200], [500, 1000]]
      fit_strength: modified-weibull
      fit_stress: modified-weibull
    strength: { family: weibull, shape: 12, scale: 520 }
    stress: { family: largest-extreme-value, location: 330, scale: 40 }
  censored:
    <<: *pairs
    strength: { family: weibull, shape: 8, scale: 500 }
    stress: { family: lognormal, mu: 5.857933154483459, sigma: 0.15 } # The median is 350.
    copula: { family: clayton, theta: 1 }
    censoring: { strength: { limit: 510 } }
  fixed load:
    <<: &load
      model: known-stress
      n: [30, 100, 500]
      fit_strength: modified-weibull
    strength: { family: log-logistic, shape: 12, scale: 500 }
    stress: 380
  system:
    model: system
    first: { family: weibull, shape: 10, scale: 100 }
    second: { family: weibull, shape: 10, scale: 110 }
    stress: { family: weibull, shape: 3, scale: 65 }
    copula: { family: clayton, theta: 2 }
    s: 2
    k: 3
    n: [30, 100, 500]
  rare:
    <<: *pairs
    strength: { family: normal, mu: 500, sigma: 20 }
    stress: { family: normal, mu: 385, sigma: 30 }
    copula: { family: gaussian, theta: 0.3 }
  rare unpaired:
    <<: *unpaired
    strength: { family: weibull, shape: 20, scale: 520 }
    stress: { family: lognormal, mu: 5.703782474656201, sigma: 0.08 } # The median is 300.
  rare load:
    <<: *load
    strength: { family: weibull, shape: 20, scale: 520 }
    stress: 330

  # In these it is not.
  mixed stress:
    <<: *pairs
    strength: { family: normal, mu: 510, sigma: 25 }
    stress: { family: two-normals, mu: 400, sigma: 25, share: 0.15, at: 480, sd: 40 }
    copula: { family: gaussian, theta: 0.3 }
  weak batch:
    <<: *unpaired
    strength: { family: two-normals, mu: 520, sigma: 20, share: 0.08, at: 420, sd: 30 }
    stress: { family: normal, mu: 410, sigma: 25 }
  modified Weibull:
    <<: *pairs
    strength: { family: modified-weibull, a: 0.75, b: 1.5, lambda: 0.6 }
    stress: { family: modified-weibull, a: 1.2, b: 0.5, lambda: 0.9 }
    copula: { family: clayton, theta: 3 }
  Joe:
    <<: *pairs
    strength: { family: gamma, shape: 25, scale: 6 }
    stress: { family: weibull, shape: 4, scale: 115 }
    copula: { family: joe, theta: 2.5 }
  rare flaws:
    <<: *pairs
    strength: { family: two-normals, mu: 520, sigma: 20, share: 0.01, at: 440, sd: 30 }
    stress: { family: normal, mu: 355, sigma: 20 }
    copula: { family: frank, theta: 1 }
