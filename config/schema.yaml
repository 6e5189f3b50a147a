# JSON Schema of the configuration. Wherever `properties` are listed, any other key is refused.
$schema: https://json-schema.org/draft/2020-12/schema

$defs:
  count: { type: integer, minimum: 1 }
  resamples: { type: integer, minimum: 2 }
  fraction: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1 }
  positive: { type: number, exclusiveMinimum: 0 }
  seed: { type: integer, minimum: 0 }
  copula: { type: string, format: copula }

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
  chunk_size:
    description: Replications in one job of each simulation, summed over its designs.
    type: object
    properties: {}
