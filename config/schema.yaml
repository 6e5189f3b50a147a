# JSON Schema of the configuration. Wherever `properties` are listed, any other key is refused.
$schema: https://json-schema.org/draft/2020-12/schema

$defs:
  count: { type: integer, minimum: 1 }
  resamples: { type: integer, minimum: 2 }
  fraction: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1 }
  positive: { type: number, exclusiveMinimum: 0 }
  seed: { type: integer, minimum: 0 }
  copula: { type: string, format: copula }
  copulas: { type: array, minItems: 1, uniqueItems: true, items: { $ref: "#/$defs/copula" } }
  member:
    description: "A family and its parameters, such as { family: weibull, a: 1, b: 2 }."
    type: object
    required: [family]
    patternProperties: { "^family$": { type: string } }
    additionalProperties: { type: number }

type: object
properties:
  results:
    description: The folder for everything that a run writes.
    type: string
    format: results-folder
  seed:
    description: The root of every random stream, apart from those that replay printed tables.
    $ref: "#/$defs/seed"
  families:
    description: Your own Python files that define copulas or margins.
    type: array
    uniqueItems: true
    items: { type: string, format: existing-file }
  study_files:
    description: Your own study files, which the target `studies` runs.
    type: array
    uniqueItems: true
    items: { type: string, format: existing-file }
  dams:
    type: object
    properties:
      path:
        description: Where the dam record is looked for, and saved if it has to be downloaded.
        type: string
        minLength: 1
      url:
        description: Where it is downloaded from; null never downloads.
        type: [string, "null"]
        pattern: "^https?://."
  cai:
    description: The replication of Cai, Yang and Zhang (2023).
    type: object
    properties:
      level:
        description: The confidence level of the intervals, here and in the coverage study.
        type: number
        minimum: 0.5
        exclusiveMaximum: 1
      replications:
        description: Samples for each design of Tables 1-5 and Figure 1.
        type: integer
        minimum: 2
      bootstrap:
        type: object
        properties:
          replications:
            description: The BCI rows come from at most this many of the first samples.
            type: integer
            minimum: 2
          resamples:
            description: Resamples for each of them.
            $ref: "#/$defs/resamples"
      shasta_resamples:
        description: Resamples for Table 6's bootstrap and the bootstrap KS tests.
        $ref: "#/$defs/resamples"
      search:
        description: The search for the highest maximum, against other searches.
        type: object
        properties:
          samples:
            description: Samples of each design that are also fitted from the dense starts.
            $ref: "#/$defs/count"
          bootstraps:
            description: Bootstraps of each design that are repeated with the full search.
            $ref: "#/$defs/count"
          resamples:
            description: Resamples in each of those bootstraps.
            $ref: "#/$defs/resamples"
          local_samples:
            description: At most this many of the first samples are also fitted from the truth.
            type: integer
            minimum: 2
  kizilaslan:
    description: What surrounds the replay. Its own seeds and sizes are the vignette's, and fixed.
    type: object
    properties:
      monte_carlo_draws:
        description: Draws for the help page's Monte Carlo value of R.
        $ref: "#/$defs/resamples"
      resamples:
        description: How far R's own bootstrap is continued, as evidence for K4.
        $ref: "#/$defs/resamples"
      share_resamples:
        description: Resamples for the share of months in which Terkos is fuller (K6).
        $ref: "#/$defs/resamples"
  extended:
    description: The analyses under tables/extended/, apart from the coverage study.
    type: object
    properties:
      level:
        description: The confidence level of their intervals.
        type: number
        minimum: 0.5
        exclusiveMaximum: 1
      resamples:
        description: Resamples for each bootstrap interval.
        $ref: "#/$defs/resamples"
      test_resamples:
        description: Resamples for each Kolmogorov–Smirnov and Cramér–von Mises test.
        $ref: "#/$defs/count"
      copulas:
        description: Compared on both data sets, together with those that `families` defines.
        $ref: "#/$defs/copulas"
      replications:
        description: Samples for each study and sample size.
        $ref: "#/$defs/count"
      studies:
        description: >-
          Simulation studies by name, with those keys of a study file (docs/studies.md) that give
          one row of tables/extended/studies for each n and fit; null switches one off.
        type: object
        propertyNames: { type: string, minLength: 1 }
        additionalProperties:
          type: [object, "null"]
          required: [model, n, fit]
          properties:
            model: { enum: [pair, system] }
            strength: { $ref: "#/$defs/member", description: A pair's true strength. }
            first: { $ref: "#/$defs/member", description: A system's true first element. }
            second: { $ref: "#/$defs/member", description: A system's true second element. }
            stress: { $ref: "#/$defs/member", description: The true stress. }
            copula: { $ref: "#/$defs/member", description: The true copula. }
            s: { $ref: "#/$defs/count", description: How many components must hold. }
            k: { $ref: "#/$defs/count", description: How many a system has. }
            n:
              description: The sample sizes, in pairs or systems.
              type: array
              minItems: 1
              uniqueItems: true
              items: { type: integer, minimum: 3 }
            fit: { $ref: "#/$defs/copulas", description: The copulas that are fitted. }
            fit_strength: { type: string, description: The fitted margin; by default the true one. }
            fit_stress: { type: string, description: Likewise for the stress. }
            method: { enum: [mle, lse, wlse, mps, joint], description: For a pair; by default mle. }
            minima_only: { type: boolean, description: Fit a system from its minima alone. }
            separate_shape: { type: boolean, description: Give a system's stress its own shape. }
  audit:
    description: The evidence for the findings. The verdicts' tolerances are not settings.
    type: object
    properties:
      samples:
        description: Samples of each design on which a start at the truth meets a dense search (C5).
        $ref: "#/$defs/count"
  coverage:
    description: The study of how often each kind of interval holds the true R.
    type: object
    properties:
      replications:
        description: >-
          Samples for each design, by kind of work. The paper's designs follow `cai` instead, for
          all but the profile.
        type: object
        properties:
          instant:
            description: The kinds that follow from one fit, the recommended one among them.
            $ref: "#/$defs/count"
          block_diagonal:
            description: The vignette's asymptotic interval.
            $ref: "#/$defs/count"
          estimators:
            description: The comparison of the pair's estimators.
            type: integer
            minimum: 2
          pair_bootstrap:
            description: A pair's bootstrap intervals.
            $ref: "#/$defs/count"
          system_bootstrap:
            description: A system's bootstrap intervals.
            $ref: "#/$defs/count"
          profile:
            description: The profile likelihood.
            $ref: "#/$defs/count"
      resamples:
        description: Resamples in each of those bootstraps.
        $ref: "#/$defs/resamples"
      choice:
        description: The rule choose_interval, which is not part of the default build.
        type: object
        properties:
          seed:
            description: Keep it apart from the main seed, on which the study is published.
            $ref: "#/$defs/seed"
          replications:
            description: Samples for each design.
            $ref: "#/$defs/count"
  validation:
    description: The costly studies of the library itself, which only `make validate` runs.
    type: object
    properties:
      level:
        description: The confidence level of their intervals.
        type: number
        minimum: 0.5
        exclusiveMaximum: 1
      unknown_model:
        description: How often the intervals of `analyse` hold R when the model is not known.
        type: object
        properties:
          worlds:
            description: Names from config/studies/unknown_model.yaml, or none for all.
            type: array
            uniqueItems: true
            items: { type: string }
          sizes:
            description: The sample sizes at which each world is studied.
            type: array
            minItems: 1
            uniqueItems: true
            items: { type: integer, minimum: 10 }
          replications:
            description: Samples for each world and size.
            $ref: "#/$defs/count"
      lower_bounds:
        description: The one-sided lower bounds, in small samples and far tails.
        type: object
        properties:
          replications:
            description: Samples for each design of a named model. `analyse` gets half as many.
            $ref: "#/$defs/count"
      posterior:
        description: The posterior's calibration, and its coverage under the default prior.
        type: object
        properties:
          replications:
            description: Samples for each design.
            $ref: "#/$defs/count"
      data_forms:
        description: The default interval on unpaired, censored and grouped data.
        type: object
        properties:
          replications:
            description: Samples for each design.
            $ref: "#/$defs/count"
  alternatives:
    description: Both works under other copulas. The other sizes are those of `cai` and `extended`.
    type: object
    properties:
      copulas:
        description: >-
          Names such as frank or "student:df=4", or Python files that define copulas. Clayton's is
          always added.
        type: array
        minItems: 1
        uniqueItems: true
        items: { type: string, minLength: 1 }
      replications:
        description: Samples for each design of Tables 1-5 and Figure 1.
        type: integer
        minimum: 2
      bootstrap:
        type: object
        properties:
          replications:
            description: The BCI rows come from at most this many of the first samples.
            type: integer
            minimum: 2
          resamples:
            description: Resamples for each of them.
            $ref: "#/$defs/resamples"
  chunk_size:
    description: Replications in one job of each simulation, summed over its designs.
    type: object
    properties:
      validation_unknown_model: { $ref: "#/$defs/count" }
      validation_data_forms: { $ref: "#/$defs/count" }
      validation_lower_bounds: { $ref: "#/$defs/count" }
      validation_posterior: { $ref: "#/$defs/count" }
      coverage_instant: { $ref: "#/$defs/count" }
      coverage_block_diagonal: { $ref: "#/$defs/count" }
      coverage_bootstrap: { $ref: "#/$defs/count" }
      coverage_profile: { $ref: "#/$defs/count" }
      coverage_estimators: { $ref: "#/$defs/count" }
      coverage_choice: { $ref: "#/$defs/count" }
      cai_estimates: { $ref: "#/$defs/count" }
      cai_dependence: { $ref: "#/$defs/count" }
      cai_bootstrap: { $ref: "#/$defs/count" }
      cai_bootstrap_full: { $ref: "#/$defs/count" }
      alternatives_estimates: { $ref: "#/$defs/count" }
      alternatives_bootstrap: { $ref: "#/$defs/count" }
      cai_local_search: { $ref: "#/$defs/count" }
      cai_starts: { $ref: "#/$defs/count" }
      cai_warm_search: { $ref: "#/$defs/count" }
      extended_studies: { $ref: "#/$defs/count" }
      study_files: { $ref: "#/$defs/count" }
