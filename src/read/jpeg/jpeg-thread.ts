// A thread that decodes one JPEG file and ends.

import create from "@jsquash/jpeg/codec/dec/mozjpeg_dec.js";
import { parentPort, workerData } from "../../host/parent.js";
import { samplesOf } from "./samples.js";

const { binary, bytes, components } = workerData as {
  binary: WebAssembly.Module;
  bytes: Uint8Array;
  components: number;
};
const samples = samplesOf({ create, binary }, bytes, components);
parentPort?.postMessage(samples, samples.data ? [samples.data.buffer] : []);
