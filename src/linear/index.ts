export { type Quaternion, type Quaternions, quaternion, type RealQuaternions } from "./quaternion.js";
export { determinant, inverse, solve } from "./systems.js";
export { type Matrices3, type Matrices4, mat3, mat4, type Transforms } from "./transforms.js";
export type { Vec2, Vec3, Vectors, Vectors2, Vectors3 } from "./types.js";
export { vec2 } from "./vec2.js";
export { vec3 } from "./vec3.js";
