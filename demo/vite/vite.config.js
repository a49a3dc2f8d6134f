import iconweld from 'iconweld/vite';

export default {
  plugins: [
    iconweld({
      inject: 'link',
      preload: true,
      merge: true,
      scan: 'index.html',
      sources: [{ provider: 'svg', dir: 'icons' }, { provider: 'fa' }, { provider: 'mdi' }],
    }),
  ],
};
