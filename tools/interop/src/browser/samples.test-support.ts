/** So many seconds of 8-bit sound at 8 kHz. */
export function wave(seconds = 1) {
  const second = Buffer.from(Array.from({ length: 8000 }, (_, index) => 128 + 100 * Math.sin(index / 3)));
  const samples = Buffer.alloc(seconds * 8000, second);
  const words = (...values) => Buffer.from(new Uint32Array(values).buffer);
  const format = words(16, 0x1_0001, 8000, 8000, 0x8_0001);
  const parts = ['RIFF', words(36 + samples.length), 'WAVEfmt ', format, 'data', words(samples.length), samples];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

export const picture = (colour, width = 400) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="300"><rect width="100%" height="100%" fill="${colour}"/><circle cx="50%" cy="50%" r="70" fill="white"/></svg>`;

/** One page that says this. */
export function pdf(text) {
  const content = `BT /F 24 Tf 40 100 Td (${text}) Tj ET`;
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    '<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 200]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>',
    `<</Length ${content.length}>>\nstream\n${content}\nendstream`,
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>',
  ];
  let [body, table] = ['%PDF-1.4\n', 'xref\n0 6\n0000000000 65535 f \n'];
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${body}${table}trailer\n<</Size 6/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`;
}

/** Runs in a page, and gives the bytes of a short WebM that is 300 pixels wide. */
export async function recordFilm() {
  const canvas = document.createElement('canvas');
  const painting = setInterval(() => canvas.getContext('2d').fillRect(0, 0, Math.random() * 300, 150), 30);
  const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: 'video/webm' });
  const pieces = [];
  recorder.ondataavailable = ({ data }) => data.size > 0 && pieces.push(data) === 5 && recorder.stop();
  recorder.start(50);
  await new Promise((resolve) => recorder.addEventListener('stop', resolve));
  clearInterval(painting);
  return [...new Uint8Array(await new Blob(pieces).arrayBuffer())];
}
