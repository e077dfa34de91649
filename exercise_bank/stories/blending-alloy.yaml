variables: x1, x2, x3 >= 0
numbers:
  price: [11..15, 16..20, 21..27]
  silicon: [2..4, 5..6, 11..14]
  copper: [5..7, 1..2, 1..2]
  order: 18..45
  least_silicon: 7..9
  most_copper: 3..4
  stock: 4..14
objective: min {{ total(price) }}
requirements:
  order: x1 + x2 + x3 = {{ order }}
  silicon: '{{ total(silicon) }} >= {{ least_silicon }} (x1 + x2 + x3)'
  copper: '{{ total(copper) }} <= {{ most_copper }} (x1 + x2 + x3)'
  stock: x2 <= {{ stock }}
en:
  story: |
    A foundry must cast exactly {{ order }} tonnes of an aluminium alloy by melting together three
    grades of scrap. Any amount of each can be used, fractions too, and no weight is lost.

    | | Grade 1 | Grade 2 | Grade 3
    | Price (hundreds of euros a tonne) | {{ price }}
    | Silicon (% of weight) | {{ silicon }}
    | Copper (% of weight) | {{ copper }}

    The alloy must contain at least {{ least_silicon }}% silicon and at most {{ most_copper }}%
    copper. Only {{ stock }} tonnes of grade 2 can be had. The foundry wants to pay as little as
    possible for the scrap.

    Let $x1$, $x2$ and $x3$ be the tonnes of grades 1, 2 and 3 that are melted.
  objective: Cost of the scrap
  order: Weight of the alloy
  silicon: Least share of silicon
  copper: Largest share of copper
  stock: Supply of grade 2
  note: >
    A percentage of the alloy is an average weighted by the tonnes. Multiplying by the total weight
    makes it linear, and the terms are then collected on the left. Writing {{ order }} for the
    total weight is just as right.
it:
  story: |
    Una fonderia deve produrre esattamente {{ order }} tonnellate di una lega di alluminio fondendo
    insieme tre tipi di rottame. Di ciascuno si può usare qualsiasi quantità, anche frazionaria, e
    nella fusione non si perde peso.

    | | Tipo 1 | Tipo 2 | Tipo 3
    | Prezzo (centinaia di euro a tonnellata) | {{ price }}
    | Silicio (% in peso) | {{ silicon }}
    | Rame (% in peso) | {{ copper }}

    La percentuale di silicio nella lega deve essere almeno pari a {{ least_silicon }}, quella di
    rame al massimo pari a {{ most_copper }}. Del tipo 2 sono disponibili solo {{ stock }}
    tonnellate. La fonderia vuole minimizzare la spesa per i rottami.

    Siano $x1$, $x2$ e $x3$ le tonnellate di rottame di tipo 1, 2 e 3 che vengono fuse.
  objective: Costo dei rottami
  order: Peso della lega
  silicon: Percentuale minima di silicio
  copper: Percentuale massima di rame
  stock: Disponibilità del tipo 2
  note: >
    Una percentuale della lega è una media pesata con le tonnellate. Moltiplicando per il peso
    totale il vincolo diventa lineare; poi si portano i termini a sinistra. È altrettanto corretto
    scrivere {{ order }} al posto del peso totale.
