variables: x1, x2, x3 >= 0
numbers:
  takings: [15..19, 11..14, 5..7]
  upkeep: [6..8, 4..6, 1..2]
  harvest: [6..9, 4..5, 1..2]
  land: 14..24
  budget: 60..99
  weeks: 55..99
  gap: 2..6
objective: max {{ total(takings[1] - upkeep[1], takings[2] - upkeep[2], takings[3] - upkeep[3]) }}
requirements:
  land: x1 + x2 + x3 = {{ land }}
  budget: '{{ total(upkeep) }} <= {{ budget }}'
  harvest: '{{ total(harvest) }} <= {{ weeks }}'
  balance: x1 - x2 <= {{ gap }}
en:
  story: |
    A cooperative is replanting {{ land }} hectares with apples, peaches and hazelnuts. All the land
    must be planted; it can be divided in any way, fractions of a hectare too. The table gives the
    yearly figures for one hectare.

    | | Apples | Peaches | Hazelnuts
    | Takings (thousands of euros) | {{ takings }}
    | Costs (thousands of euros) | {{ upkeep }}
    | Picking (weeks of work) | {{ harvest }}

    The yearly costs may not exceed {{ budget }} thousand euros, and at most {{ weeks }} weeks of
    work are available for picking. The area under apples may exceed that under peaches by at most
    {{ gap }} hectares. The cooperative wants the largest yearly profit: takings less costs.

    Let $x1$, $x2$ and $x3$ be the hectares of apples, peaches and hazelnuts.
  objective: Yearly profit
  land: All the land is planted
  budget: Limit on yearly costs
  harvest: Work available for picking
  balance: Apples against peaches
  note: The profit on a hectare is its takings less its costs. No land is left, so that row is an equation.
it:
  story: |
    Una cooperativa reimpianta {{ land }} ettari a meli, peschi e noccioli. Tutto il terreno va
    coltivato, e lo si può suddividere a piacere, anche in frazioni di ettaro. La tabella riporta i
    dati annui per un ettaro.

    | | Meli | Peschi | Noccioli
    | Ricavo (migliaia di euro) | {{ takings }}
    | Costi (migliaia di euro) | {{ upkeep }}
    | Raccolta (settimane di lavoro) | {{ harvest }}

    I costi annui non possono superare {{ budget }} migliaia di euro, e per la raccolta sono
    disponibili al massimo {{ weeks }} settimane di lavoro. La superficie a meli può superare quella
    a peschi al più di {{ gap }} ettari. Si vuole massimizzare il profitto annuo, cioè i ricavi meno
    i costi.

    Siano $x1$, $x2$ e $x3$ gli ettari coltivati a meli, peschi e noccioli.
  objective: Profitto annuo
  land: Tutto il terreno è coltivato
  budget: Limite sui costi annui
  harvest: Lavoro disponibile per la raccolta
  balance: Meli rispetto ai peschi
  note: Il profitto di un ettaro è il ricavo meno i costi. Non resta terreno incolto, quindi quel vincolo è un’equazione.
