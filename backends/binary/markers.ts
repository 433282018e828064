import { type Dot, dot } from "./dot.js";

/** The marker for 0 fraction bits. */
export const Dot0: Dot0 = /* @__PURE__ */ dot(0);
export type Dot0 = Dot<0>;

/** The marker for 1 fraction bit. */
export const Dot1: Dot1 = /* @__PURE__ */ dot(1);
export type Dot1 = Dot<1>;

/** The marker for 2 fraction bits. */
export const Dot2: Dot2 = /* @__PURE__ */ dot(2);
export type Dot2 = Dot<2>;

/** The marker for 3 fraction bits. */
export const Dot3: Dot3 = /* @__PURE__ */ dot(3);
export type Dot3 = Dot<3>;

/** The marker for 4 fraction bits. */
export const Dot4: Dot4 = /* @__PURE__ */ dot(4);
export type Dot4 = Dot<4>;

/** The marker for 5 fraction bits. */
export const Dot5: Dot5 = /* @__PURE__ */ dot(5);
export type Dot5 = Dot<5>;

/** The marker for 6 fraction bits. */
export const Dot6: Dot6 = /* @__PURE__ */ dot(6);
export type Dot6 = Dot<6>;

/** The marker for 7 fraction bits. */
export const Dot7: Dot7 = /* @__PURE__ */ dot(7);
export type Dot7 = Dot<7>;

/** The marker for 8 fraction bits. */
export const Dot8: Dot8 = /* @__PURE__ */ dot(8);
export type Dot8 = Dot<8>;

/** The marker for 9 fraction bits. */
export const Dot9: Dot9 = /* @__PURE__ */ dot(9);
export type Dot9 = Dot<9>;

/** The marker for 10 fraction bits. */
export const Dot10: Dot10 = /* @__PURE__ */ dot(10);
export type Dot10 = Dot<10>;

/** The marker for 11 fraction bits. */
export const Dot11: Dot11 = /* @__PURE__ */ dot(11);
export type Dot11 = Dot<11>;

/** The marker for 12 fraction bits. */
export const Dot12: Dot12 = /* @__PURE__ */ dot(12);
export type Dot12 = Dot<12>;

/** The marker for 13 fraction bits. */
export const Dot13: Dot13 = /* @__PURE__ */ dot(13);
export type Dot13 = Dot<13>;

/** The marker for 14 fraction bits. */
export const Dot14: Dot14 = /* @__PURE__ */ dot(14);
export type Dot14 = Dot<14>;

/** The marker for 15 fraction bits. */
export const Dot15: Dot15 = /* @__PURE__ */ dot(15);
export type Dot15 = Dot<15>;

/** The marker for 16 fraction bits. */
export const Dot16: Dot16 = /* @__PURE__ */ dot(16);
export type Dot16 = Dot<16>;

/** The marker for 17 fraction bits. */
export const Dot17: Dot17 = /* @__PURE__ */ dot(17);
export type Dot17 = Dot<17>;

/** The marker for 18 fraction bits. */
export const Dot18: Dot18 = /* @__PURE__ */ dot(18);
export type Dot18 = Dot<18>;

/** The marker for 19 fraction bits. */
export const Dot19: Dot19 = /* @__PURE__ */ dot(19);
export type Dot19 = Dot<19>;

/** The marker for 20 fraction bits. */
export const Dot20: Dot20 = /* @__PURE__ */ dot(20);
export type Dot20 = Dot<20>;

/** The marker for 21 fraction bits. */
export const Dot21: Dot21 = /* @__PURE__ */ dot(21);
export type Dot21 = Dot<21>;

/** The marker for 22 fraction bits. */
export const Dot22: Dot22 = /* @__PURE__ */ dot(22);
export type Dot22 = Dot<22>;

/** The marker for 23 fraction bits. */
export const Dot23: Dot23 = /* @__PURE__ */ dot(23);
export type Dot23 = Dot<23>;

/** The marker for 24 fraction bits. */
export const Dot24: Dot24 = /* @__PURE__ */ dot(24);
export type Dot24 = Dot<24>;

/** The marker for 25 fraction bits. */
export const Dot25: Dot25 = /* @__PURE__ */ dot(25);
export type Dot25 = Dot<25>;

/** The marker for 26 fraction bits. */
export const Dot26: Dot26 = /* @__PURE__ */ dot(26);
export type Dot26 = Dot<26>;

/** The marker for 27 fraction bits. */
export const Dot27: Dot27 = /* @__PURE__ */ dot(27);
export type Dot27 = Dot<27>;

/** The marker for 28 fraction bits. */
export const Dot28: Dot28 = /* @__PURE__ */ dot(28);
export type Dot28 = Dot<28>;

/** The marker for 29 fraction bits. */
export const Dot29: Dot29 = /* @__PURE__ */ dot(29);
export type Dot29 = Dot<29>;

/** The marker for 30 fraction bits. */
export const Dot30: Dot30 = /* @__PURE__ */ dot(30);
export type Dot30 = Dot<30>;

/** The marker for 31 fraction bits. */
export const Dot31: Dot31 = /* @__PURE__ */ dot(31);
export type Dot31 = Dot<31>;

/** The marker for 32 fraction bits. */
export const Dot32: Dot32 = /* @__PURE__ */ dot(32);
export type Dot32 = Dot<32>;

/** The marker for 33 fraction bits. */
export const Dot33: Dot33 = /* @__PURE__ */ dot(33);
export type Dot33 = Dot<33>;

/** The marker for 34 fraction bits. */
export const Dot34: Dot34 = /* @__PURE__ */ dot(34);
export type Dot34 = Dot<34>;

/** The marker for 35 fraction bits. */
export const Dot35: Dot35 = /* @__PURE__ */ dot(35);
export type Dot35 = Dot<35>;

/** The marker for 36 fraction bits. */
export const Dot36: Dot36 = /* @__PURE__ */ dot(36);
export type Dot36 = Dot<36>;

/** The marker for 37 fraction bits. */
export const Dot37: Dot37 = /* @__PURE__ */ dot(37);
export type Dot37 = Dot<37>;

/** The marker for 38 fraction bits. */
export const Dot38: Dot38 = /* @__PURE__ */ dot(38);
export type Dot38 = Dot<38>;

/** The marker for 39 fraction bits. */
export const Dot39: Dot39 = /* @__PURE__ */ dot(39);
export type Dot39 = Dot<39>;

/** The marker for 40 fraction bits. */
export const Dot40: Dot40 = /* @__PURE__ */ dot(40);
export type Dot40 = Dot<40>;

/** The marker for 41 fraction bits. */
export const Dot41: Dot41 = /* @__PURE__ */ dot(41);
export type Dot41 = Dot<41>;

/** The marker for 42 fraction bits. */
export const Dot42: Dot42 = /* @__PURE__ */ dot(42);
export type Dot42 = Dot<42>;

/** The marker for 43 fraction bits. */
export const Dot43: Dot43 = /* @__PURE__ */ dot(43);
export type Dot43 = Dot<43>;

/** The marker for 44 fraction bits. */
export const Dot44: Dot44 = /* @__PURE__ */ dot(44);
export type Dot44 = Dot<44>;

/** The marker for 45 fraction bits. */
export const Dot45: Dot45 = /* @__PURE__ */ dot(45);
export type Dot45 = Dot<45>;

/** The marker for 46 fraction bits. */
export const Dot46: Dot46 = /* @__PURE__ */ dot(46);
export type Dot46 = Dot<46>;

/** The marker for 47 fraction bits. */
export const Dot47: Dot47 = /* @__PURE__ */ dot(47);
export type Dot47 = Dot<47>;

/** The marker for 48 fraction bits. */
export const Dot48: Dot48 = /* @__PURE__ */ dot(48);
export type Dot48 = Dot<48>;

/** The marker for 49 fraction bits. */
export const Dot49: Dot49 = /* @__PURE__ */ dot(49);
export type Dot49 = Dot<49>;

/** The marker for 50 fraction bits. */
export const Dot50: Dot50 = /* @__PURE__ */ dot(50);
export type Dot50 = Dot<50>;

/** The marker for 51 fraction bits. */
export const Dot51: Dot51 = /* @__PURE__ */ dot(51);
export type Dot51 = Dot<51>;

/** The marker for 52 fraction bits. */
export const Dot52: Dot52 = /* @__PURE__ */ dot(52);
export type Dot52 = Dot<52>;

/** The marker for 53 fraction bits. */
export const Dot53: Dot53 = /* @__PURE__ */ dot(53);
export type Dot53 = Dot<53>;

/** The marker for 54 fraction bits. */
export const Dot54: Dot54 = /* @__PURE__ */ dot(54);
export type Dot54 = Dot<54>;

/** The marker for 55 fraction bits. */
export const Dot55: Dot55 = /* @__PURE__ */ dot(55);
export type Dot55 = Dot<55>;

/** The marker for 56 fraction bits. */
export const Dot56: Dot56 = /* @__PURE__ */ dot(56);
export type Dot56 = Dot<56>;

/** The marker for 57 fraction bits. */
export const Dot57: Dot57 = /* @__PURE__ */ dot(57);
export type Dot57 = Dot<57>;

/** The marker for 58 fraction bits. */
export const Dot58: Dot58 = /* @__PURE__ */ dot(58);
export type Dot58 = Dot<58>;

/** The marker for 59 fraction bits. */
export const Dot59: Dot59 = /* @__PURE__ */ dot(59);
export type Dot59 = Dot<59>;

/** The marker for 60 fraction bits. */
export const Dot60: Dot60 = /* @__PURE__ */ dot(60);
export type Dot60 = Dot<60>;

/** The marker for 61 fraction bits. */
export const Dot61: Dot61 = /* @__PURE__ */ dot(61);
export type Dot61 = Dot<61>;

/** The marker for 62 fraction bits. */
export const Dot62: Dot62 = /* @__PURE__ */ dot(62);
export type Dot62 = Dot<62>;

/** The marker for 63 fraction bits. */
export const Dot63: Dot63 = /* @__PURE__ */ dot(63);
export type Dot63 = Dot<63>;

/** The marker for 64 fraction bits. */
export const Dot64: Dot64 = /* @__PURE__ */ dot(64);
export type Dot64 = Dot<64>;
