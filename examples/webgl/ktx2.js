// As much of KTX2 as a pack uses: one picture or cube map with its mips, not supercompressed.
const GL = window.WebGL2RenderingContext ?? {};
const S3TC = ["WEBGL_compressed_texture_s3tc", "WEBGL_compressed_texture_s3tc_srgb"];
const RGTC = ["EXT_texture_compression_rgtc"];
const BPTC = ["EXT_texture_compression_bptc"];

// By the manifest's names. The numbers are the extensions' COMPRESSED_* constants.
const FORMATS = {
  rgba8: { linear: GL.RGBA8, srgb: GL.SRGB8_ALPHA8, channels: GL.RGBA },
  rg8: { linear: GL.RG8, channels: GL.RG },
  r8: { linear: GL.R8, channels: GL.RED },
  rgba16f: { linear: GL.RGBA16F, channels: GL.RGBA, isHalf: true },
  bc1: { linear: 0x83f1, srgb: 0x8c4d, extensions: S3TC },
  bc2: { linear: 0x83f2, srgb: 0x8c4e, extensions: S3TC },
  bc3: { linear: 0x83f3, srgb: 0x8c4f, extensions: S3TC },
  bc4: { linear: 0x8dbb, extensions: RGTC },
  bc5: { linear: 0x8dbd, extensions: RGTC },
  bc6h: { linear: 0x8e8e, extensions: BPTC },
  bc7: { linear: 0x8e8c, srgb: 0x8e8d, extensions: BPTC },
  astc4x4: { linear: 0x93b0, srgb: 0x93d0, extensions: ["WEBGL_compressed_texture_astc"] },
};

// Turns the format's extensions on, and says whether the browser has them.
export function enableFormat(gl, name) {
  return name in FORMATS && (FORMATS[name].extensions ?? []).every((id) => gl.getExtension(id));
}

// `image` is the manifest's account of the file, so only the index of its mips is read: 24 bytes
// each from byte 80, with a 64-bit offset and size first. Throws if the file is not as described.
export function uploadKtx2(gl, kind, file, image, colorSpace) {
  const { channels, isHalf, ...format } = FORMATS[image.format];
  const index = new DataView(file, 80);
  const faces = kind === gl.TEXTURE_CUBE_MAP ? 6 : 1;
  const internal = format[colorSpace] ?? format.linear;
  const type = isHalf ? gl.HALF_FLOAT : gl.UNSIGNED_BYTE;
  const texture = gl.createTexture();
  gl.bindTexture(kind, texture);
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.texStorage2D(kind, image.mips, internal, image.width, image.height);
  for (let mip = 0; mip < image.mips; mip++) {
    const area = [0, 0, image.width >> mip || 1, image.height >> mip || 1];
    const offset = index.getUint32(24 * mip, true);
    const size = index.getUint32(24 * mip + 8, true) / faces;
    for (let face = 0; face < faces; face++) {
      const place = faces === 6 ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : kind;
      const start = offset + face * size;
      const texels = isHalf
        ? new Uint16Array(file, start, size / 2)
        : new Uint8Array(file, start, size);
      if (channels) gl.texSubImage2D(place, mip, ...area, channels, type, texels);
      else gl.compressedTexSubImage2D(place, mip, ...area, internal, texels);
    }
  }
  if (gl.getError()) throw Error("WebGL refused it");
  return texture;
}
