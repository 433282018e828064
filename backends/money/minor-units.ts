// The minor units of ISO 4217, list one, with a few codes that have lately left it. Stored amounts depend on these, so
// an entry never changes. Metals and the other codes without a minor unit are left out.

/** The codes that have each number of decimal places. */
export const CODES_BY_PLACES = {
  0: ["BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"],
  2: [
    "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF CHE",
    "CHF CHW CNY COP COU CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD HKD",
    "HNL HRK HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP",
    "MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR",
    "SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU UZS VED",
    "VES WST XAD XCD XCG YER ZAR ZMW ZWG ZWL",
  ],
  3: ["BHD IQD JOD KWD LYD OMR TND"],
  4: ["CLF UYW"],
} as const;

type Table = typeof CODES_BY_PLACES;
type Words<Text, Found = never> = Text extends `${infer First} ${infer Rest}`
  ? Words<Rest, Found | First>
  : Found | Text;

/** The places of a code in capitals, or `never` if it is not listed. */
export type PlacesOf<Code> = {
  [Places in keyof Table]: Code extends Words<Table[Places][number]> ? Places : never;
}[keyof Table];

let byCode: Map<string, number> | undefined;

/** The places of a code in capitals, if it is listed. */
export function placesOf(code: string): number | undefined {
  byCode ??= new Map(
    Object.entries(CODES_BY_PLACES).flatMap(([places, lines]) =>
      lines
        .join(" ")
        .split(" ")
        .map((listed) => [listed, Number(places)] as const),
    ),
  );
  return byCode.get(code);
}
